import { z } from "zod";
import { sum } from "../plan/document/amounts.ts";
import { amountSchema } from "../plan/document/plan-schema.ts";
import type { Placement, Schedule } from "../plan/document/schedule.ts";
import { type Fault, throwFaults } from "../plan/faults/fault.ts";
import { FaultList } from "../plan/faults/fault-list.ts";
import { checkShape, withoutNulls } from "../plan/faults/shape-faults.ts";
import { checkedSchedule } from "../plan/referee/price.ts";
import type { Scenario } from "../plan/scenario/scenario.ts";
import { MOST_THREADS, type Progress, type StopReason } from "../solver/options.ts";
import { solveScenario } from "../solver/solve.ts";
import {
  costAt,
  type Line,
  lineOf,
  lowerEnvelope,
  type Piece,
  type ScheduleLine,
  type SweepSegment,
  type SweepSettings,
  segmentOf,
} from "./curve.ts";

export const DEFAULT_SWEEP_SECONDS = 30;
export const MOST_SOLVES = 200;
/** Shares of the time limit. The two ends start cold, and a crossing starts from the schedules that meet there. */
const SHARE_OF_AN_END = 0.15;
const SHARE_OF_A_CROSSING = 0.05;
/** A shorter solve would spend its time starting its threads. */
const LEAST_SOLVE_SECONDS = 0.75;
/** Such a plan is proven sooner than a second thread starts. */
const MOST_TINY_OPERATIONS = 10;

export interface SweepProgress {
  segments: SweepSegment[];
  elapsedSeconds: number;
}

export interface SweepOptions extends SweepSettings {
  /** Valid schedules that compete from the start: an earlier attempt's curve, and other runs' results. */
  warmStarts?: Placement[][];
  known?: Schedule[];
  /** Aborting ends the sweep with its curve and `CANCELLED`. Before the first schedule, it rejects with the reason. */
  signal?: AbortSignal;
  /** Called at the first schedule, and after each solve. */
  onProgress?: (progress: SweepProgress) => void;
}

export interface SweepResult extends SweepProgress {
  /** `OPTIMAL`: the whole curve is proven. `STALLED`: more search at its corners had become pointless. */
  stopReason: StopReason;
}

const settingsSchema = z.object({
  fromTaxPerTonne: amountSchema,
  toTaxPerTonne: amountSchema,
  timeLimitSeconds: z.number().min(0.001).max(604_800).optional(),
  seed: z.int().optional(),
  threads: z.int().min(1).max(MOST_THREADS).optional(),
});

export function checkSweep(settings: SweepSettings): Fault[] {
  const { fromTaxPerTonne, toTaxPerTonne, timeLimitSeconds, seed, threads } = settings;
  const faults = new FaultList();
  checkShape(settingsSchema, withoutNulls({ fromTaxPerTonne, toTaxPerTonne, timeLimitSeconds, seed, threads }), faults);
  if (toTaxPerTonne < fromTaxPerTonne) {
    faults.add("INVALID_VALUE", ["toTaxPerTonne"], `The range must not end below its start, ${fromTaxPerTonne}.`);
  }
  return faults.toArray();
}

/** Finds where the best schedule changes, by solving at both ends of the range and then wherever two lines cross. */
export async function sweep(scenario: Scenario, options: SweepOptions): Promise<SweepResult> {
  throwFaults(checkSweep(options));
  const { signal } = options;
  const run = new Sweep(scenario, options);
  if (options.known?.length) options.onProgress?.(run.progress());
  for (;;) {
    if (run.isEmpty) signal?.throwIfAborted();
    const tax = run.nextTax();
    const stopReason = signal?.aborted ? "CANCELLED" : tax === undefined ? run.verdict() : run.limitReached();
    if (stopReason) return { ...run.progress(), stopReason };
    try {
      await run.solveAt(tax as number);
    } catch (error) {
      if (!signal?.aborted || error !== signal.reason) throw error;
    }
  }
}

/** A schedule that a solve passed on its way, and that may be the best at another tax. It is built only if it is. */
interface PassedLine extends Line {
  progress: Progress;
}

/** Its carbon is read from its tax, which must be above 0. */
function passedLine(progress: Progress, taxPerTonne: number): PassedLine {
  const { total, carbon } = progress.best;
  return { costWithoutTax: total - carbon, carbonKg: (1000 * carbon) / taxPerTonne, progress };
}

class Sweep {
  private pieces: Piece<ScheduleLine>[] = [];
  /** By tax: how each solve there ended. */
  private readonly solved = new Map<number, StopReason[]>();
  private readonly began = performance.now();
  private readonly timeLimitSeconds: number;

  constructor(
    private readonly scenario: Scenario,
    private readonly options: SweepOptions,
  ) {
    this.timeLimitSeconds = options.timeLimitSeconds ?? DEFAULT_SWEEP_SECONDS;
    for (const operations of options.warmStarts ?? []) this.add(checkedSchedule(scenario, operations));
    for (const schedule of options.known ?? []) this.add(schedule);
  }

  get isEmpty(): boolean {
    return this.pieces.length === 0;
  }

  progress(): SweepProgress {
    return { segments: this.pieces.map(segmentOf), elapsedSeconds: this.elapsedSeconds() };
  }

  /**
   * The ends, then the crossing at which the curve may be furthest from the best. After that, those whose solve ran
   * out of time get another turn. Undefined when all are settled.
   */
  nextTax(): number | undefined {
    const open = this.corners().filter((tax) => (this.endingsAt(tax).at(-1) ?? "TIME_LIMIT") === "TIME_LIMIT");
    const fewest = Math.min(...open.map((tax) => this.endingsAt(tax).length));
    const due = open.filter((tax) => this.endingsAt(tax).length === fewest);
    const [ends, crossings] = [due.filter((tax) => this.isEnd(tax)), due.filter((tax) => !this.isEnd(tax))];
    if (fewest === 0 && ends.length > 0) return ends[0];
    return crossings.sort((one, other) => this.doubt(other) - this.doubt(one))[0] ?? ends[0];
  }

  /** The best cost is concave in the tax, so a curve that is proven at its corners is proven between them. */
  verdict(): StopReason {
    return this.corners().every((tax) => this.endingsAt(tax).includes("OPTIMAL")) ? "OPTIMAL" : "STALLED";
  }

  /** However short the time, both ends get a schedule. */
  limitReached(): StopReason | undefined {
    if ([...this.solved.values()].flat().length >= MOST_SOLVES) return "GENERATION_LIMIT";
    const hasEnds = this.options.warmStarts?.length || this.solved.has(this.options.toTaxPerTonne);
    return hasEnds && this.elapsedSeconds() >= this.timeLimitSeconds ? "TIME_LIMIT" : undefined;
  }

  async solveAt(carbonTaxPerTonne: number): Promise<void> {
    const { scenario, options } = this;
    const { seed = 1, threads, signal, onProgress } = options;
    const earlier = this.endingsAt(carbonTaxPerTonne);
    const near = this.pieces.filter(({ from, to }) => from <= carbonTaxPerTonne && carbonTaxPerTonne <= to);
    const isTiny = sum(scenario.plan.jobs, ({ operations }) => operations.length) <= MOST_TINY_OPERATIONS;
    let passed: PassedLine[] = [];
    const result = await solveScenario(
      { ...scenario, plan: { ...scenario.plan, carbonTaxPerTonne } },
      {
        // With the same seed, another turn would retrace the last.
        seed: seed > 0 ? seed - earlier.length : seed + earlier.length,
        threads: isTiny ? 1 : threads,
        signal,
        timeLimitSeconds: this.secondsFor(carbonTaxPerTonne),
        stopWhenStalled: true,
        // The time that a solve does not need belongs to the other taxes.
        briefFinish: true,
        warmStarts: near.map(({ line }) => line.schedule.operations),
        onProgress: (progress) => {
          if (carbonTaxPerTonne > 0) passed = this.onCurve([...passed, passedLine(progress, carbonTaxPerTonne)]);
          if (!this.isEmpty) return;
          this.add(progress.schedule());
          onProgress?.(this.progress());
        },
      },
    );
    this.add(result);
    for (const { progress } of this.onCurve(passed)) this.add(progress.schedule());
    this.solved.set(carbonTaxPerTonne, [...earlier, result.stopReason]);
    onProgress?.(this.progress());
  }

  /** A line that is off the curve can never return to it, so only the curve's own are kept. */
  private add(schedule: Schedule): void {
    const lines = [...this.pieces.map(({ line }) => line), lineOf(schedule)];
    this.pieces = lowerEnvelope(lines, this.options.fromTaxPerTonne, this.options.toTaxPerTonne);
  }

  /** Those that beat the curve and each other somewhere. */
  private onCurve(passed: PassedLine[]): PassedLine[] {
    const lines = [...this.pieces.map(({ line }) => line), ...passed];
    const pieces = lowerEnvelope(lines, this.options.fromTaxPerTonne, this.options.toTaxPerTonne);
    return pieces.map(({ line }) => line).filter((line) => "progress" in line);
  }

  private secondsFor(tax: number): number {
    const { timeLimitSeconds } = this;
    const share = timeLimitSeconds * (this.isEnd(tax) ? SHARE_OF_AN_END : SHARE_OF_A_CROSSING);
    const least = Math.min(LEAST_SOLVE_SECONDS, timeLimitSeconds / 2);
    const wanted = Math.max(share, least) * 2 ** this.endingsAt(tax).length;
    return Math.max(0.001, Math.min(wanted, timeLimitSeconds - this.elapsedSeconds()));
  }

  private endingsAt(tax: number): StopReason[] {
    return this.solved.get(tax) ?? [];
  }

  /** How far the curve lies above the chord between the nearest taxes that were solved. */
  private doubt(tax: number): number {
    const taxes = [...this.solved.keys()];
    const below = Math.max(...taxes.filter((each) => each < tax));
    const above = Math.min(...taxes.filter((each) => each > tax));
    const cost = (at: number): number => Math.min(...this.pieces.map(({ line }) => costAt(line, at)));
    return cost(tax) - cost(below) - ((cost(above) - cost(below)) * (tax - below)) / (above - below);
  }

  private corners(): number[] {
    return [this.options.fromTaxPerTonne, this.options.toTaxPerTonne, ...this.pieces.slice(1).map(({ from }) => from)];
  }

  private isEnd(tax: number): boolean {
    return tax === this.options.fromTaxPerTonne || tax === this.options.toTaxPerTonne;
  }

  private elapsedSeconds(): number {
    return Math.round(performance.now() - this.began) / 1000;
  }
}
