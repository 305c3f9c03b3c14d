/** Seconds for each operation: to referee and store the result, and to settle the sides. */
const SECONDS_PER_OPERATION = { handOver: 5e-5, settling: 7e-4 };
/** The effort for each operation shrinks on a large plan, so settling it takes no longer than this. */
const MOST_SETTLING_SECONDS = 5;
/** The most of the time limit that the search gives up for settling. */
const MOST_RESERVED_SHARE = 0.35;
/** A result is due this share of the limit and a second after it. These are the parts that the threads may use. */
const OVERTIME = { share: 0.07, seconds: 0.5, most: 5 };
const TIES_OVERTIME = { share: 0.05, least: 0.05, most: 0.4 };
/** The seconds of that second which are left for the hand-over. */
const FREE_HAND_OVER = 0.3;

/** When each phase of a run must end, in milliseconds since 1970. Without a time limit they are Infinity. */
export type Deadlines = Record<"search" | "ties" | "finish", number>;

/** Works back from when the result is due. Only on a large plan does the search end before the time limit. */
export function deadlinesOf(
  began: number,
  limitSeconds: number,
  operationCount: number,
  settlesSides: boolean,
): Deadlines {
  const overtime = Math.min(OVERTIME.most, OVERTIME.share * limitSeconds + OVERTIME.seconds);
  const handOver = Math.max(0, SECONDS_PER_OPERATION.handOver * operationCount - FREE_HAND_OVER);
  const finish = limitSeconds + overtime - handOver;
  const settling = settlesSides ? Math.min(MOST_SETTLING_SECONDS, SECONDS_PER_OPERATION.settling * operationCount) : 0;
  const search = Math.min(
    limitSeconds,
    finish - OVERTIME.seconds,
    Math.max(finish - settling, (1 - MOST_RESERVED_SHARE) * limitSeconds),
  );
  const ties = search + Math.min(TIES_OVERTIME.most, Math.max(TIES_OVERTIME.least, TIES_OVERTIME.share * limitSeconds));
  const moment = (seconds: number): number => began + 1000 * seconds;
  return { search: moment(search), ties: moment(ties), finish: moment(settlesSides ? finish : ties) };
}
