import DataLoader from "dataloader";
import { LRUCache } from "lru-cache";
import type { Advice } from "../decisions/advice/advice.ts";
import type { SweepSegment } from "../decisions/curve.ts";
import type { Findings } from "../decisions/findings.ts";
import { gapPercentOf, type Schedule } from "../plan/document/schedule.ts";
import { refusal } from "../settings/refusal.ts";
import type { Database } from "../store/database.ts";
import type { FrozenScenario } from "../store/plans/part-ids.ts";
import type { StoredSegment } from "./batch.ts";
import { FORMAT_VERSION, noSuchRun, type Run, readCost } from "./run.ts";
import { upgradeScenario } from "./upgrade.ts";

/** Counted in characters of JSON. The parsed objects take about as many bytes again. */
const CACHE_SIZE = 48_000_000;

/** Each gives `run_id` and `json` for the runs in $1. */
const QUERIES = {
  scenario: `SELECT run_id, json_build_object('formatVersion', format_version, 'scenario', scenario)::text AS json
             FROM run_scenarios WHERE run_id = ANY($1::uuid[])`,
  schedule: `SELECT run_id, json_build_array(result_version, schedule)::text AS json
             FROM run_schedules JOIN runs ON id = run_id WHERE run_id = ANY($1::uuid[])`,
  findings: "SELECT run_id, decisions::text AS json FROM run_schedules WHERE run_id = ANY($1::uuid[])",
  advice: "SELECT run_id, advice::text AS json FROM run_schedules WHERE run_id = ANY($1::uuid[])",
  segments: `SELECT run_id, json_agg(
               json_build_array(from_tax_per_tonne, to_tax_per_tonne, summary, schedule) ORDER BY position
             )::text AS json
             FROM run_segments WHERE run_id = ANY($1::uuid[]) GROUP BY run_id`,
};

type Kind = keyof typeof QUERIES;

type SegmentRow = [from: number, to: number, summary: Omit<SweepSegment, keyof StoredSegment>, schedule: Schedule];

interface Entry {
  version: number;
  value: Promise<unknown>;
}

/** By a schedule's list of operations, which stays the same object while the run's bound rises. */
const versions = new WeakMap<object, number>();

/** The `resultVersion` that a run had when this schedule of it was read, which may be ahead of the caller's row. */
export function versionOf(stored: Schedule): number | undefined {
  return versions.get(stored.operations);
}

/** Reads the large JSON documents of runs, once for all who ask. Callers must not change what they get. */
export class RunDocuments {
  private readonly cache = new LRUCache<string, Entry>({ maxSize: CACHE_SIZE, max: 2000 });
  private readonly loaders = new Map<Kind, DataLoader<string, string | undefined>>();
  private readonly withNewerBound = new WeakMap<Schedule, Schedule>();

  constructor(private readonly database: Database) {}

  async scenario({ id }: Pick<Run, "id">): Promise<FrozenScenario> {
    const stored = await this.read("scenario", id, 0, (json) => {
      const { formatVersion, scenario }: { formatVersion: number; scenario: FrozenScenario } = JSON.parse(json);
      return { formatVersion, scenario: upgradeScenario(scenario, formatVersion) };
    });
    if (!stored) throw noSuchRun();
    if (stored.formatVersion > FORMAT_VERSION) {
      throw refusal("UNSUPPORTED_FEATURE", "The run was stored by a newer release of Greenshop.");
    }
    return stored.scenario;
  }

  /** The best schedule so far, at least as new as `run`. */
  async schedule(run: Run): Promise<Schedule | undefined> {
    if (run.kind !== "SOLVE" || run.resultVersion === 0) return undefined;
    const stored = await this.read("schedule", run.id, run.resultVersion, (json) => {
      const [version, schedule]: [number, Schedule] = JSON.parse(json);
      versions.set(schedule.operations, version);
      return withEveryPart(schedule);
    });
    if (!stored) return undefined;
    // The bound goes on rising while the schedule stays, and only the run's row follows it.
    const schedule = withLowerBound(this.withNewerBound.get(stored) ?? stored, run.lowerBound ?? undefined);
    if (schedule !== stored) this.withNewerBound.set(stored, schedule);
    return schedule;
  }

  /** What is stored about the schedule of a run that has ended, at least as new as `run`. */
  findings(run: Run): Promise<Findings | undefined> {
    return this.read("findings", run.id, run.findingsVersion);
  }

  advice(run: Run): Promise<Advice | undefined> {
    return this.read("advice", run.id, 0);
  }

  /** A sweep's curve so far, at least as new as `run`. */
  async segments(run: Run): Promise<SweepSegment[]> {
    if (run.kind !== "SWEEP" || run.resultVersion === 0) return [];
    const parse = (json: string): SweepSegment[] =>
      (JSON.parse(json) as SegmentRow[]).map(([fromTaxPerTonne, toTaxPerTonne, summary, schedule]) => ({
        fromTaxPerTonne,
        toTaxPerTonne,
        ...summary,
        schedule: withEveryPart(schedule),
      }));
    return (await this.read("segments", run.id, run.resultVersion, parse)) ?? [];
  }

  private read<T>(
    kind: Kind,
    runId: string,
    version: number,
    parse: (json: string) => T = JSON.parse,
  ): Promise<T | undefined> {
    const key = `${kind}:${runId}`;
    const known = this.cache.get(key);
    if (known && known.version >= version) return known.value as Promise<T | undefined>;

    const isCurrent = (): boolean => this.cache.peek(key)?.value === value;
    const loading = this.loaderOf(kind).load(runId);
    const value: Promise<T | undefined> = loading.then(
      (json) => {
        // What is missing now may be stored a moment later.
        if (isCurrent() && json === undefined) this.cache.delete(key);
        else if (isCurrent()) this.cache.set(key, { version, value }, { size: json?.length });
        return json === undefined ? undefined : parse(json);
      },
      (error) => {
        if (isCurrent()) this.cache.delete(key);
        throw error;
      },
    );
    this.cache.set(key, { version, value }, { size: 1 });
    return value;
  }

  /** A page of runs takes one statement for each kind of document. */
  private loaderOf(kind: Kind): DataLoader<string, string | undefined> {
    const load = async (runIds: readonly string[]): Promise<(string | undefined)[]> => {
      const { prisma } = this.database;
      const rows = await prisma.$queryRawUnsafe<{ run_id: string; json: string | null }[]>(QUERIES[kind], runIds);
      const found = new Map(rows.map((row) => [row.run_id, row.json]));
      return runIds.map((runId) => found.get(runId) ?? undefined);
    };
    const loader = this.loaders.get(kind) ?? new DataLoader(load, { cache: false });
    this.loaders.set(kind, loader);
    return loader;
  }
}

function withEveryPart(stored: Schedule): Schedule {
  return { ...stored, cost: readCost(stored.cost) };
}

/** The same schedule if `bound` says nothing new. */
export function withLowerBound(schedule: Schedule, bound: number | undefined): Schedule {
  const { total } = schedule.cost;
  const lowerBound = Math.min(bound ?? Number.NEGATIVE_INFINITY, total);
  if (lowerBound <= (schedule.lowerBound ?? Number.NEGATIVE_INFINITY)) return schedule;
  return { ...schedule, lowerBound, gapPercent: gapPercentOf(schedule.cost, lowerBound) };
}
