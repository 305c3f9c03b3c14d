import { constructAtPrice } from "../construction/priced-greedy.ts";
import { isInvalid } from "../kernel/decoder.ts";
import { type Problem, problemWith } from "../kernel/problem.ts";
import type { Solution } from "../kernel/solution.ts";
import type { CapProblems, GenerationProgress, Workspace } from "../search-context.ts";
import { CapRecords, type Point } from "./cap-records.ts";
import { planEffort, recipeFor } from "./effort.ts";
import type { SearchClock } from "./generations.ts";
import { evolve } from "./genetic.ts";
import { Island } from "./island.ts";
import { ShadowPrice } from "./shadow-price.ts";

/** A small plan converges within this many epochs, however much time there is. */
const TRIAL_EPOCHS = 1.5;
/** What setting a search up takes for each operation, in seconds. A shorter trial would give only a first schedule. */
const SETUP_SECONDS = 2e-4;

/** A search for the least carbon, those that lead up to the main one, and that with all that follow it. */
type Stage = "CARBON" | "STEERING" | "WITHIN";

/**
 * `HGA` under a carbon cap, on one thread. It is a row of searches: for any schedule within the cap, for the cheapest
 * without it, for the shadow price at which the carbon just meets it, and for the cheapest within it. That one is steered
 * by the price and judged by the cap itself, so it also finds schedules that no price would choose. The last lifts the
 * cap from its result, so that the cap's cost is not just the difference between a long search and a short one.
 */
export class CappedSearch {
  private island: Island;
  private readonly records: CapRecords;
  private stage: Stage = "STEERING";
  private bounds: Pick<GenerationProgress, "lowerBound" | "boundWithMoves"> = {};
  private leastCarbonBound = 0;
  private hasIgnoredCap = false;
  /** Of the searches before the present one. */
  private readonly earlier = { evaluations: 0, workSeconds: 0 };

  /** The workspace's problem has the cap, at no shadow price. Only a search that `proves` tries enumeration. */
  constructor(
    private readonly workspace: Workspace,
    private readonly problems: CapProblems,
    private readonly warmStarts: Solution[],
    private proves: boolean,
  ) {
    this.records = new CapRecords(workspace.problem);
    this.island = new Island({ ...workspace, problem: problemWith(workspace.problem, { cap: undefined }) }, warmStarts);
    for (const solution of warmStarts) this.records.offer(solution);
  }

  get workSeconds(): number {
    return this.earlier.workSeconds + this.island.workSeconds;
  }

  /** The best to show, or else the nearest to that. */
  get best(): Solution {
    return this.within?.solution ?? this.island.best;
  }

  /** The present search's best, for the next thread. */
  get migrant(): Solution {
    return this.island.best;
  }

  get progress(): GenerationProgress {
    this.takeStock();
    const { stage, leastCarbonBound } = this;
    const { within, cheapest, cleanest } = this.records;
    const isLeast = !within && cleanest !== undefined && cleanest.carbonKg <= leastCarbonBound * (1 + 1e-9) + 1e-6;
    const isProven = cheapest !== undefined && cheapest.total <= (this.bounds.lowerBound ?? -Infinity) + 1e-6;
    return {
      ...this.bounds,
      evaluations: this.earlier.evaluations + this.island.evaluations,
      isImpossible: this.island.lowerBound.isImpossible || isLeast,
      isSteering: stage === "STEERING",
      uncapped:
        (this.hasIgnoredCap || isProven) && cheapest
          ? { total: cheapest.total, carbonKg: cheapest.carbonKg }
          : undefined,
      leastCarbon: cleanest && { foundKg: cleanest.carbonKg, boundKg: leastCarbonBound },
    };
  }

  admit(solution: Solution): void {
    this.records.offer(solution);
    this.island.admit(solution);
  }

  run(clock: SearchClock, turn: number): void {
    const { problems, workspace } = this;
    const { uncappedShare, liftedShare } = workspace.parameters.cap;
    const keepsPins = !isInvalid(this.island.best.cost);
    const greedyPrice = this.buildWithin(clock);
    if (!this.within && clock.goesOn()) {
      this.begin(problems.carbonOnly(), this.warmStarts, "CARBON");
      this.search(clock, Infinity, turn, () => this.within !== undefined);
    }
    if (!this.within || !clock.goesOn()) return;

    // A search from the schedule so far would stay too near it, so that is a start only where it is needed for its pins.
    const starts = [...this.warmStarts, ...(keepsPins ? [] : [this.best])];
    const isHurried = uncappedShare * clock.secondsAhead() < SETUP_SECONDS * workspace.problem.operationCount;
    const price = isHurried && greedyPrice?.hasMetCap ? greedyPrice : this.findPrice(clock, turn, starts);
    while (clock.goesOn()) {
      const left = clock.secondsAhead();
      this.begin(problems.at(price.value), isHurried ? [this.best] : [this.best, price.nearestOver], "WITHIN");
      this.search(clock, price.value > 0 ? (1 - liftedShare) * left : Infinity, turn++);
      if (clock.goesOn()) this.trial(clock, 0, liftedShare * left, turn, [this.best]);
    }
  }

  private get within(): Point | undefined {
    this.records.offer(this.island.best);
    return this.records.within;
  }

  /** Greedy schedules at rising prices soon give a fair one within the cap, even on a large plan. */
  private buildWithin(clock: SearchClock): ShadowPrice | undefined {
    const { problem, parameters } = this.workspace;
    const first = this.records.offer(this.island.best);
    if (!first || !problem.cap) return undefined;
    const price = new ShadowPrice(problem.cap.kg, first, this.within);
    for (let builds = 0; builds < parameters.cap.mostBuilds && price.value > 0 && clock.goesOn(); builds++) {
      const built = this.records.offer(constructAtPrice(problem, problem.cap, price.value));
      if (!built) break;
      price.learn(built);
    }
    return price;
  }

  /** It is 0 if the cap does not bind. */
  private findPrice(clock: SearchClock, turn: number, starts: Solution[]): ShadowPrice {
    const { problem, parameters } = this.workspace;
    const { uncappedShare, trialShare, mostTrials, steeringShare } = parameters.cap;
    const seconds = clock.secondsAhead();
    const steeringEnds = clock.now() + steeringShare * seconds;
    const uncapped = this.trial(clock, 0, uncappedShare * seconds, turn, starts);
    if (this.proves && uncapped.isOverCap && clock.goesOn()) {
      this.begin(problem, [this.best]);
      this.prove();
    }
    // What enumeration has not finished by now, it would not finish at another price.
    this.proves = false;
    const price = new ShadowPrice(problem.cap?.kg ?? Infinity, uncapped, this.within);
    for (let trials = 0; trials < mostTrials && price.value > 0 && clock.goesOn(); trials++) {
      // A price that no trial has shown to be high enough is worth one more.
      if (clock.now() + (price.hasMetCap ? 1 : -1) * trialShare * seconds > steeringEnds) break;
      price.learn(this.trial(clock, price.value, trialShare * seconds, turn, starts));
    }
    return price;
  }

  /** A search that pays the price for its carbon, and ignores the cap. Its bound holds under the cap too. */
  private trial(clock: SearchClock, price: number, seconds: number, turn: number, starts: Solution[]): Point {
    this.begin(problemWith(this.problems.at(price), { cap: undefined }), starts);
    const { island } = this;
    this.hasIgnoredCap ||= price === 0;
    const isProven = (): boolean => island.best.cost <= island.lowerBound.value * (1 + 1e-9);
    const useful =
      TRIAL_EPOCHS * planEffort(island.workspace, seconds, recipeFor(island.workspace, turn), false).seconds;
    this.search(clock, Math.min(seconds, useful), turn, isProven);
    return (this.records.offer(island.best) ?? this.within) as Point;
  }

  private begin(problem: Problem, warmStarts: Solution[], stage?: Stage): void {
    this.takeStock();
    this.earlier.evaluations += this.island.evaluations;
    this.earlier.workSeconds += this.island.workSeconds;
    this.island = new Island({ ...this.workspace, problem }, warmStarts);
    this.stage = stage ?? (this.stage === "WITHIN" ? "WITHIN" : "STEERING");
  }

  private takeStock(): void {
    const { island, bounds } = this;
    const { lowerBound = -Infinity, boundWithMoves } = island.progress;
    this.records.offer(island.best);
    if (this.stage === "CARBON") {
      this.leastCarbonBound = lowerBound;
      return;
    }
    bounds.lowerBound = Math.max(lowerBound, bounds.lowerBound ?? -Infinity);
    if (island.workspace.problem.cap) bounds.boundWithMoves ??= boundWithMoves;
  }

  private search(clock: SearchClock, seconds: number, turn: number, isDone = (): boolean => false): void {
    const until = clock.now() + seconds;
    this.island.polish();
    this.prove();
    this.island.lowerBound.raise(this.island.best);
    const stage: SearchClock = {
      now: () => clock.now(),
      secondsAhead: () => Math.max(1e-3, Math.min(clock.secondsAhead(), until - clock.now())),
      goesOn: () => clock.goesOn() && clock.now() < until && !isDone(),
    };
    evolve(this.island, stage, turn);
  }

  private prove(): void {
    if (this.proves) this.admit(this.island.lowerBound.prove(this.island.best));
  }
}
