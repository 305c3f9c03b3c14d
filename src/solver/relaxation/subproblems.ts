import type { Problem } from "../kernel/problem.ts";
import type { Rounding } from "./grid.ts";
import { HeadsAndTails } from "./heads-and-tails.ts";
import type { Pools } from "./pools.ts";
import { RelaxedSchedule } from "./relaxed-schedule.ts";
import { type Router, routerBytes, startRouter } from "./router.ts";

/**
 * Solves the relaxation's subproblems: one job's cheapest route when every slot costs its multiplier and other jobs
 * are not in the way. It is a dynamic program over operation, factory and slot, from the job's end backwards (Chen,
 * Chu and Proth, 1998). The program itself is in `assembly/`.
 */
export class Subproblems extends RelaxedSchedule {
  readonly headsAndTails: HeadsAndTails;
  readonly router: Router;
  /** The router's copy. Options may be barred at any time, so a job's are copied again whenever it is routed. */
  private readonly optionCost: Float64Array;
  private otherWork = 0;

  constructor(problem: Problem, pools: Pools, slotSeconds: number, rounding: Rounding) {
    super(problem, pools, slotSeconds, rounding, (stride) => routerBytes(problem, pools.members.length, stride));
    this.headsAndTails = new HeadsAndTails(problem, this.grid);
    this.optionCost = this.grid.memory.numbers(problem.optionCount);
    this.router = startRouter(this, this.headsAndTails, this.optionCost);
  }

  /** Table cells filled so far, and the work of `addWork`. */
  get work(): number {
    return this.router.cellsFilled() + this.otherWork;
  }

  addWork(cells: number): void {
    this.otherWork += cells;
  }

  /**
   * Reroutes a job and returns its cost with multipliers; Infinity, changing nothing, if there is no way. A quick search
   * keeps within `reach` slots of the present route, and to options that cost at most `margin` more than the present one.
   */
  route(job: number, reach = Infinity, margin = Infinity): number {
    const { firstOperation, firstOption, optionCost } = this.problem;
    const end = firstOption[firstOperation[job + 1]];
    for (let option = firstOption[firstOperation[job]]; option < end; option++)
      this.optionCost[option] = optionCost[option];
    return this.router.route(job, Math.min(reach, this.stride), margin);
  }

  /**
   * What no route of the job undercuts, with multipliers. The present route narrows the search, and need not be one that
   * this grid allows: what lies outside the search costs more than that route would.
   */
  cheapestCost(job: number): number {
    return Math.min(this.route(job), this.router.costOutside());
  }

  /** What an option costs with its multipliers, from a start slot. */
  relaxedCost(option: number, startSlot: number): number {
    return this.problem.optionCost[option] + this.router.surcharge(option, startSlot);
  }
}
