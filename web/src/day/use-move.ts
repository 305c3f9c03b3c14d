import { type UseMutationResult, useMutation, useQuery } from "@tanstack/react-query";
import { useEffect, useMemo, useState } from "react";
import { TryMoveDocument, type TryMoveQuery } from "../api/generated/operations.ts";
import { accepted, request } from "../api/request.ts";
import { isSame } from "../api/save.ts";
import { findJob } from "../forms/job.ts";
import type { Move, Mover } from "../schedule/gantt/desk.ts";
import { announce } from "../ui/done.tsx";
import type { PlanClock } from "../words/clock.ts";
import { type Answer, type Outlook, type Question, useAnswer, useOutlook } from "./outlook.ts";
import { setPin } from "./pins.ts";

/** A drag passes over many places. Only those where it lingers this long are priced. */
const LINGER_MS = 70;

export interface Moving extends Mover {
  verdict: Answer<TryMoveQuery["outlook"]>;
  /** The schedule with the move made, once it has been put down. */
  outlook?: Outlook;
  canPin: boolean;
  pinning: UseMutationResult<void, Error, Move>;
}

function useLingering<Value>(value: Value): Value {
  const [lingering, setLingering] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setLingering(value), LINGER_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return lingering;
}

/** Tries a move on the outlook that `base` asks for. */
export function useMove(planId: string, base: Question | undefined, clock: PlanClock): Moving {
  const [move, setMove] = useState<Move>();
  const lingering = useLingering(move);
  const tried = move && lingering?.barId === move.barId ? lingering : undefined;
  const pins = tried && [
    { job: tried.job, operation: tried.operation, machine: tried.machine, startHour: tried.startHour },
  ];
  const question = base && pins && { ...base, input: { ...base.input, pins } };
  const answer = useAnswer(
    ["move", question],
    question &&
      (async (signal) => accepted((await request(TryMoveDocument, { input: question.input }, { signal })).outlook)),
  );
  const verdict = { ...answer, isCurrent: answer.isCurrent && isSame(move, lingering) };
  const canPin = verdict.isCurrent && Boolean(verdict.data?.comparison);
  const isBroken = Boolean(verdict.data && !verdict.data.comparison);

  // The chart keeps the last move that was put down, so that it does not jump back while the bar is picked up again.
  const [shown, show] = useState<Question & { barId?: string }>();
  const wanted = canPin && !move?.isHeld && question ? { ...question, barId: move?.barId } : shown;
  const kept = wanted?.barId === move?.barId && move && !(isBroken && !move.isHeld) ? wanted : undefined;
  if (!isSame(kept, shown)) show(kept);
  const withMove = useOutlook(kept).data;
  // Nor does the bar jump back between its pinning and the next outlook.
  const [pinned, setPinned] = useState<{ base?: Question; outlook?: Outlook }>();
  const outlook = withMove ?? (pinned?.base === base ? pinned?.outlook : undefined);

  const job = useQuery({
    queryKey: ["api", "job", { id: planId, name: move?.job }],
    queryFn: () => findJob(planId, move?.job as string),
    enabled: move !== undefined,
  }).data;
  const options = job?.operations.nodes.find(({ name }) => name === move?.operation)?.machines;
  const machines = useMemo(
    () =>
      options && options.totalCount === options.nodes.length
        ? new Set(options.nodes.map(({ machine }) => machine.name))
        : undefined,
    [options],
  );

  const pinning = useMutation({
    // The bar is let go at once, so that the planner can go on to the next while this one is saved.
    onMutate() {
      setPinned({ base, outlook: withMove });
      setMove(undefined);
    },
    async mutationFn({ job, operation, machine, startHour: hour }: Move) {
      const [startHour, startsAt] = clock.twin(hour);
      const deed = await setPin(planId, { job, operation }, { machine, startHour, startsAt });
      await announce({
        text: `${operation} of ${job} is pinned to ${machine}, ${clock.moment(hour)}.`,
        clock,
        ...deed,
      });
    },
    onError(_, refused) {
      setPinned(undefined);
      setMove(refused);
    },
  });

  return {
    move,
    machines,
    isBroken,
    verdict,
    outlook,
    canPin: canPin && !pinning.isPending,
    pinning,
    onMove(next) {
      if (pinning.isError) pinning.reset();
      setMove((current) => (isSame(current, next) ? current : next));
    },
    onPin: () => move && canPin && !pinning.isPending && pinning.mutate(move),
  };
}
