import { LowerBound } from "../bounds/lower-bound.ts";
import { constructGreedily } from "../construction/construct.ts";
import { isInvalid } from "../kernel/decoder.ts";
import type { Solution } from "../kernel/solution.ts";
import type { Timing } from "../kernel/timing.ts";
import { Negotiation } from "../relaxation/negotiation.ts";
import { meanSeconds } from "../relaxation/slot-length.ts";
import type { GenerationProgress, Workspace } from "../search-context.ts";
import { Educator } from "./educator.ts";
import { type Effort, planEffort, polishingMoves, recipeFor, SECONDS_PER, shortened } from "./effort.ts";
import type { SearchClock } from "./generations.ts";
import { Pace } from "./pace.ts";
import { type Individual, Population } from "./population.ts";
import { ruinAndRecreate, slideJob } from "./variation.ts";

/** The life of one population. */
export interface Epoch {
  population: Population;
  seconds: number;
  /** The work on its next child. */
  effortWithin(secondsLeft: number): Effort;
}

/** A child's negotiation. It hurries through its rounds if they would take more than `seconds`. */
export interface Bidding {
  rounds: number;
  firstPenalty: number;
  seconds?: number;
}

/** What one thread keeps from epoch to epoch, and the steps that `evolve` takes with it. */
export class Island {
  best: Individual;
  readonly lowerBound: LowerBound;
  /** Those that have yet to join a population, cheapest first. */
  readonly warmStarts: Individual[];
  private readonly educator: Educator;
  readonly pace: Pace;
  private readonly meanSeconds: number;
  private negotiation: Negotiation | undefined;
  private population: Population | undefined;
  private individualCount = 0;

  constructor(
    readonly workspace: Workspace,
    warmStarts: Solution[],
  ) {
    const { problem, parameters } = workspace;
    this.educator = new Educator(workspace);
    this.pace = new Pace(problem);
    this.lowerBound = new LowerBound(problem, parameters);
    this.warmStarts = warmStarts.map((start) => this.educator.decoder.decode(start));
    const [cheapest] = this.warmStarts.sort((one, other) => one.cost - other.cost);
    const greedy = constructGreedily(problem);
    this.best = cheapest && cheapest.cost <= greedy.cost ? cheapest : greedy;
    this.meanSeconds = meanSeconds(problem, this.best.options);
  }

  get evaluations(): number {
    return this.educator.moveCount + this.educator.repairMoveCount + this.individualCount;
  }

  get isMakespanOnly(): boolean {
    return this.educator.tabu !== undefined;
  }

  /** What it passes on to the next thread. */
  get migrant(): Solution {
    return this.best;
  }

  get progress(): GenerationProgress {
    const { baseCost } = this.workspace.problem;
    const { value, withMoves, isImpossible } = this.lowerBound;
    const boundWithMoves = withMoves === undefined ? undefined : baseCost + withMoves;
    return { lowerBound: baseCost + value, boundWithMoves, isImpossible, evaluations: this.evaluations };
  }

  /** The work done so far, as time. Unlike the clock, it is the same on every run. */
  get workSeconds(): number {
    const { operationCount } = this.workspace.problem;
    const cells = (this.negotiation?.subproblems.work ?? 0) + (this.lowerBound.lagrangian?.work ?? 0);
    const individuals = this.individualCount * (SECONDS_PER.individual + operationCount * SECONDS_PER.booking);
    return this.educator.workSeconds + cells * SECONDS_PER.cell + individuals;
  }

  /** A short local search from the best, before there is a population. */
  polish(): void {
    this.findValid();
    const effort = planEffort(this.workspace, 1, recipeFor(this.workspace, 0), false);
    this.educator.calibrate(this.best);
    this.educate(this.best, { ...effort, moves: effort.moves && polishingMoves(this.workspace.problem) });
  }

  /** Takes the scale of temperatures from a solution. */
  calibrate(solution: Solution): void {
    this.educator.calibrate(solution);
  }

  /** Takes subgradient steps for at most `seconds`, or until so many of their cycles are complete. */
  raiseBound(clock: SearchClock, seconds: number, cycles = Infinity): void {
    const { lowerBound } = this;
    for (const until = clock.now() + seconds; clock.now() < until && clock.goesOn(); ) {
      if ((lowerBound.lagrangian?.cycleCount ?? -1) >= cycles || !lowerBound.raise(this.best)) return;
    }
  }

  /** Starts afresh with an empty population. The best so far stays out, or it would pull all founders the same way. */
  beginEpoch(secondsAhead: number, turn: number): Epoch {
    const { workspace, pace } = this;
    const { genetic, population } = workspace.parameters;
    const hasWarmStart = this.warmStarts.length > 0;
    const recipe = recipeFor(workspace, turn);
    const plan = (): Effort => planEffort(workspace, secondsAhead, recipe, hasWarmStart, pace);
    const { seconds, populationSize } = plan();
    this.population = new Population(populationSize, this.meanSeconds, population);
    this.educator.calibrate(this.best);
    return {
      population: this.population,
      seconds: secondsAhead < (1 + genetic.shortestEpoch) * seconds ? secondsAhead : seconds,
      effortWithin: (secondsLeft) => shortened(plan(), secondsLeft),
    };
  }

  /** Negotiates a child, which overwrites it, and educates it. It measures the pace of both. */
  improve(child: Timing, effort: Effort, clock: SearchClock, bidding?: Bidding): Individual {
    const [began, roundsBefore, movesBefore] = [
      clock.now(),
      this.negotiation?.roundCount ?? 0,
      this.educator.moveCount,
    ];
    if (bidding) this.negotiate(child, bidding, clock);
    const negotiated = clock.now();
    const individual = this.educate(child, effort);
    const bids = ((this.negotiation?.roundCount ?? 0) - roundsBefore) * this.workspace.problem.operationCount;
    this.pace.record("bid", bids, negotiated - began);
    this.pace.record("move", this.educator.moveCount - movesBefore, clock.now() - negotiated);
    return individual;
  }

  mutate(parent: Individual): Timing {
    if (this.workspace.random.chance(0.5)) return ruinAndRecreate(this.workspace, parent, this.educator.moneyScale);
    return slideJob(this.workspace, parent, this.meanSeconds);
  }

  /** Overwrites `child`. It does nothing until there are multipliers to open with. */
  private negotiate(child: Timing, { rounds, firstPenalty, seconds = Infinity }: Bidding, clock: SearchClock): void {
    const opening = this.lowerBound.lagrangian?.subproblems;
    if (!opening || rounds === 0) return;
    this.negotiation ??= new Negotiation(this.workspace, opening, this.best);
    const began = clock.now();
    this.negotiation.negotiate(child, rounds, firstPenalty, () => (clock.now() - began) / seconds);
  }

  /** Also keeps the individual if it is the best so far. */
  private educate(child: Timing, effort: Effort): Individual {
    const isGuided = this.workspace.parameters.mechanisms.multiplierGuidance;
    this.individualCount++;
    const individual = this.educator.educate(
      child,
      effort,
      isGuided ? this.lowerBound.lagrangian?.subproblems : undefined,
    );
    if (individual.cost < this.best.cost) this.best = individual;
    return individual;
  }

  /** Takes in a solution from another island, or from enumeration. */
  admit(solution: Solution): void {
    const { population, workspace } = this;
    const individual = this.educator.decoder.decode(solution);
    if (individual.cost < this.best.cost) this.best = individual;
    if (population?.isFounded && population.progress >= workspace.parameters.population.mixingProgress) {
      population.add(individual);
    }
  }

  /** While the best misses a pin, cost is beside the point. What keeps them all also joins the population. */
  findValid(): void {
    if (!isInvalid(this.best.cost) || this.lowerBound.isImpossible) return;
    const found = this.educator.keepPins();
    this.individualCount++;
    if (found.cost < this.best.cost) this.best = found;
    if (!isInvalid(found.cost)) this.warmStarts.unshift(found);
  }
}
