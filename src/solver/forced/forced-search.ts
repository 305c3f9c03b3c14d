import { Educator } from "../hga/educator.ts";
import { SECONDS_PER, slownessOf } from "../hga/effort.ts";
import type { Individual } from "../hga/population.ts";
import { crossByJob, crossByTime, ruinAndRecreate, slideJob } from "../hga/variation.ts";
import { operationsOf, type Problem, range } from "../kernel/problem.ts";
import { copyTiming, type Timing } from "../kernel/timing.ts";
import { parametersSchema } from "../parameters.ts";
import { Random } from "../random.ts";
import { Negotiation } from "../relaxation/negotiation.ts";
import { meanSeconds } from "../relaxation/slot-length.ts";
import type { Subproblems } from "../relaxation/subproblems.ts";
import type { Workspace } from "../search-context.ts";

/** Short, cool steps. Those of a run would shake up a good schedule far more than one choice does. */
const NEAR = parametersSchema.parse({
  negotiation: { lastPenalty: 1.5, rise: 0.3, memory: 0.55, contentShare: 0.12, farShare: 0.12, costMargin: 0.33 },
  annealing: { lastHeat: 0.015 },
  energy: { unmeteredShare: 0 },
});
/** Neither kind of step falls below this share, however seldom it gains. */
const LEAST_SHARE = 0.05;
/** In the plan's money scale. Annealing finds smaller gains all the time, and they lead nowhere. */
const WORTHWHILE = 0.3;
/** The operations of a job that the focus is measured from. */
const MOST_ANCHORS = 12;

/** Steps from a good schedule in which one job's choice is forced, so that the work which it displaces finds room. */
export class ForcedSearch {
  private readonly workspace: Workspace;
  private readonly educator: Educator;
  private readonly negotiation: Negotiation | undefined;
  private stepCount = 0;
  private stepEnds = Infinity;
  /** Of the steps that negotiate, and of those that do not: how many were made, and how many gained. */
  private readonly records = { negotiated: { tries: 2, gains: 2 }, annealed: { tries: 2, gains: 1 } };

  /** `schedule` must use no option that is barred in `problem`, since the scale of money is taken from it. */
  constructor(
    problem: Problem,
    private readonly schedule: Individual,
    private readonly guide: Subproblems | undefined,
  ) {
    const shouldStop = (): boolean => this.annealingSeconds > this.stepEnds;
    this.workspace = { problem, parameters: NEAR, random: new Random(1), shouldStop };
    this.educator = new Educator(this.workspace);
    this.educator.calibrate(schedule);
    // Negotiation rounds every time to its grid, which in a large plan changes far more than the choice does.
    const isSmall = problem.operationCount <= NEAR.forced.mostOperations;
    this.negotiation = guide && isSmall ? new Negotiation(this.workspace, guide, schedule) : undefined;
  }

  /** The work done so far, as time. Unlike the clock, it is the same on every run. */
  get workSeconds(): number {
    const bookings = this.workspace.problem.operationCount * SECONDS_PER.booking;
    const cells = this.negotiation?.subproblems.work ?? 0;
    return this.annealingSeconds + cells * SECONDS_PER.cell + this.stepCount * (SECONDS_PER.individual + 2 * bookings);
  }

  /** A neighbour of `current`, which has gone `idleSteps` without a gain. It may miss a pin or use a barred option. */
  step(job: number, current: Individual, idleSteps = 0): Individual {
    const { problem, random } = this.workspace;
    const { forced } = NEAR;
    const kind = this.negotiation && random.chance(this.negotiatedShare()) ? "negotiated" : "annealed";
    const perMove = this.annealingSeconds / this.educator.annealer.moveCount;
    const restlessness = Math.min(1, idleSteps / forced.restlessAfter) ** 2;
    this.stepEnds = this.annealingSeconds + 2 * forced.mostStepSeconds;
    const child = this.varied(job, current, kind === "negotiated", restlessness);
    if (kind === "negotiated") {
      const penalty =
        (forced.firstPenalty * forced.penaltyRange ** (2 * random.fraction() - 1)) /
        forced.restlessRelief ** restlessness;
      this.negotiation?.negotiate(child, Math.round(forced.negotiated.rounds * (1 + restlessness)), penalty);
    }
    const focus = this.focusOf(job, current);
    this.educator.annealer.focusOn(focus);
    const { moves, heat } = forced[kind];
    const moveCount = Math.ceil(
      Math.min(moves * (focus?.length ?? problem.operationCount), forced.mostStepSeconds / perMove),
    );
    const result = this.educator.educate(child, { moves: moveCount, heat }, this.guide);
    this.stepCount++;
    this.records[kind].tries++;
    if (result.cost < current.cost - WORTHWHILE * this.educator.moneyScale) this.records[kind].gains++;
    return result;
  }

  /** Whether to go on from `next`. Now and then a worse one is taken, to get out of a local optimum. */
  accepts(next: Individual, current: Individual): boolean {
    const allowed = -NEAR.forced.heat * this.educator.moneyScale * Math.log(1 - this.workspace.random.fraction());
    return next.cost <= current.cost + allowed;
  }

  /** Its operations may overlap. Only negotiation can mend the larger changes. */
  private varied(job: number, current: Individual, negotiates: boolean, restlessness: number): Timing {
    const { workspace, schedule } = this;
    const { problem, random } = workspace;
    const { mutantShare, crossShare, returnShare } = NEAR.forced;
    if (negotiates && random.chance(mutantShare * restlessness)) {
      return random.chance(0.5)
        ? ruinAndRecreate(workspace, current, this.educator.moneyScale)
        : slideJob(workspace, current, meanSeconds(problem, current.options));
    }
    const cross = random.chance(0.5) ? crossByTime : crossByJob;
    const child = negotiates && random.chance(crossShare) ? cross(workspace, current, schedule) : copyTiming(current);
    const times = random.chance(returnShare) ? schedule : current;
    for (const operation of operationsOf(problem, job)) {
      child.options[operation] = current.options[operation];
      child.start[operation] = times.start[operation];
      child.end[operation] = times.end[operation];
    }
    return child;
  }

  private get annealingSeconds(): number {
    return this.educator.workSeconds * slownessOf(this.workspace.problem);
  }

  private negotiatedShare(): number {
    const [negotiated, annealed] = Object.values(this.records).map(({ tries, gains }) => (gains / tries) ** 2);
    return Math.min(1 - LEAST_SHARE, Math.max(LEAST_SHARE, negotiated / (negotiated + annealed)));
  }

  /** In a large plan, the operations nearest in time to the job's, where it was and where it is. */
  private focusOf(job: number, current: Individual): Int32Array | undefined {
    const { problem } = this.workspace;
    const { mostOperations, focus } = NEAR.forced;
    if (problem.operationCount <= mostOperations) return undefined;
    const own = operationsOf(problem, job);
    const moved = own.filter((operation) => current.options[operation] !== this.schedule.options[operation]);
    const anchors = (moved.length > 0 ? moved : own).slice(0, MOST_ANCHORS);
    const moments = anchors.flatMap((operation) => [current.start[operation], this.schedule.start[operation]]);
    const distances = current.start.map((start, operation) =>
      problem.jobOf[operation] === job
        ? 0
        : moments.reduce((least, at) => Math.min(least, Math.abs(start - at)), Infinity),
    );
    const farthest = distances.toSorted()[focus - 1];
    return Int32Array.from(range(0, distances.length).filter((operation) => distances[operation] <= farthest));
  }
}
