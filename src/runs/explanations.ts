import type { Advice } from "../decisions/advice/advice.ts";
import type { HarderRequest } from "../decisions/counterfactual/harder.ts";
import { advise, explain, explainOne } from "../decisions/explain.ts";
import { type Findings, mergeFindings } from "../decisions/findings.ts";
import type { Schedule } from "../plan/document/schedule.ts";
import type { RunContext } from "./context.ts";
import type { RunDocuments } from "./documents.ts";
import { hasEnded, noSuchRun, type Run } from "./run.ts";
import type { StartingPoint } from "./starting-point.ts";

/** Work that is under way, which all who ask for it share. */
interface Shared {
  value: Promise<unknown>;
  stopper: AbortController;
  /** Whether a request waits for it. If none does, it can be given up. */
  isAwaited: boolean;
}

/**
 * The findings and the advice on runs that have ended. Each is worked out once, by a worker that has nothing else to
 * do or for the first request, and then stored. The work is counted, so every process would get the same answer.
 */
export class Explanations {
  private readonly underWay = new Map<string, Shared>();

  constructor(
    private readonly context: RunContext,
    private readonly documents: RunDocuments,
  ) {}

  /** `spare` is for work that nobody has asked for yet. Aborting it gives the work up, unless a request has come since. */
  async findings(start: StartingPoint, spare?: AbortSignal): Promise<Findings> {
    return (await this.documents.findings(start.run)) ?? this.workOut("decisions", explain, start, spare);
  }

  /** For a run that is still going, it is about the schedule of the moment, and is not stored. */
  async advice(start: StartingPoint, spare?: AbortSignal): Promise<Advice> {
    if (!hasEnded(start.run)) return advise(start.scenario, start.schedule);
    return (await this.documents.advice(start.run)) ?? this.workOut("advice", advise, start, spare);
  }

  /** Those that are stored. It starts no work. */
  storedFindings(run: Run): Promise<Findings | undefined> {
    return this.documents.findings(run);
  }

  /** Adds what it finds to the stored findings. It gives the run as it is then, and the alternative as a whole. */
  async searchHarder(
    start: StartingPoint,
    request: HarderRequest,
    signal?: AbortSignal,
  ): Promise<{ run: Run; alternative?: Schedule }> {
    const { id } = start.run;
    const first = await this.findings(start);
    const { findings, schedule } = await explainOne(start.scenario, start.schedule, request, { signal });
    const run = await this.context.database.prisma.$transaction(async (transaction) => {
      // This locks the run, so that two searches which end together both count.
      const { count } = await transaction.run.updateMany({
        where: { id },
        data: { findingsVersion: { increment: 1 } },
      });
      if (count === 0) throw noSuchRun();
      const [{ json }] = await transaction.$queryRaw<{ json: string | null }[]>`
        SELECT decisions::text AS json FROM run_schedules WHERE run_id = ${id}::uuid`;
      const merged = JSON.stringify(mergeFindings(json === null ? first : JSON.parse(json), findings));
      await transaction.$executeRaw`UPDATE run_schedules SET decisions = ${merged}::text::json WHERE run_id = ${id}::uuid`;
      return transaction.run.findUniqueOrThrow({ where: { id } });
    });
    return { run, alternative: schedule };
  }

  /** Gives up all work, for a process that is stopping. */
  close(): void {
    for (const { stopper } of this.underWay.values()) stopper.abort();
  }

  private workOut<Value>(
    column: "decisions" | "advice",
    find: (scenario: StartingPoint["scenario"], schedule: Schedule, options: { signal: AbortSignal }) => Promise<Value>,
    { run, scenario, schedule }: StartingPoint,
    spare: AbortSignal | undefined,
  ): Promise<Value> {
    spare?.throwIfAborted();
    const key = `${column}:${run.id}`;
    let shared = this.underWay.get(key);
    if (!shared || shared.stopper.signal.aborted) {
      const stopper = new AbortController();
      const value = find(scenario, schedule, { signal: stopper.signal })
        .then((found) => this.store(column, run, found))
        .finally(() => {
          // If one part has failed, the other need not go on.
          stopper.abort();
          if (this.underWay.get(key)?.stopper === stopper) this.underWay.delete(key);
        });
      shared = { value, stopper, isAwaited: false };
      this.underWay.set(key, shared);
    }
    const work = shared;
    work.isAwaited ||= spare === undefined;
    const giveUp = (): void => (work.isAwaited ? undefined : work.stopper.abort());
    spare?.addEventListener("abort", giveUp);
    return (work.value as Promise<Value>).finally(() => spare?.removeEventListener("abort", giveUp));
  }

  /** An answer that cannot be stored is still given. */
  private async store<Value>(column: string, { id }: Run, value: Value): Promise<Value> {
    const { database, logger } = this.context;
    await database.pool
      .query(`UPDATE run_schedules SET ${column} = $2 WHERE run_id = $1 AND ${column} IS NULL`, [
        id,
        JSON.stringify(value),
      ])
      .catch((error) => logger.warn({ err: error, runId: id }, "Could not store an explanation"));
    return value;
  }
}
