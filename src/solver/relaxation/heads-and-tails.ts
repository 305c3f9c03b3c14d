import { Kernel } from "../kernel/kernel.ts";
import { jobTerms, leastOf, type Problem } from "../kernel/problem.ts";
import { fillTails } from "../kernel/tails.ts";
import type { Grid } from "./grid.ts";

/** What comes before and after each operation in its job at the very least, on a grid. It narrows the subproblems. */
export class HeadsAndTails {
  // By operation, in slots of the common axis.
  readonly leastCost: Float64Array;
  readonly leastSlots: Int32Array;
  /** The first slot in which it can start. */
  readonly headSlot: Int32Array;
  /** By option: 1 unless a twin that is released no later stands for it. */
  readonly isDistinct: Uint8Array;
  // By job.
  readonly rate: Float64Array;
  readonly dueSecond: Float64Array;
  /**
   * By option: the least that it and the rest of its job cost when it starts past the grid's end. It is -Infinity until
   * the router asks for the job's, since most jobs never come near that end.
   */
  readonly costsBeyond: Float64Array;
  private readonly remainingSeconds: Float64Array;
  /** A bound must take electricity past the grid's end to be cheap, but a search that did would send all work there. */
  private readonly rateBeyond: number;
  private readonly beyondSecond: number;

  constructor(
    private readonly problem: Problem,
    private readonly grid: Grid,
  ) {
    const { memory } = grid;
    const { operationCount, optionCount, jobCount, firstOperation, power } = problem;
    // Passing to another axis and back can round away a slot each way.
    const slots = grid.slots.map((own, option) => (grid.axisOf[option].isCommon ? own : Math.max(0, own - 2)));
    this.leastCost = memory.numbers(operationCount);
    this.leastSlots = problem.jobOf.map((_, operation) => leastOf(problem, slots, operation));
    this.headSlot = new Int32Array(operationCount);
    this.isDistinct = memory.flags(optionCount);
    this.costsBeyond = memory.numbers(optionCount);
    this.remainingSeconds = new Float64Array(optionCount);
    this.beyondSecond = Math.min(...grid.axes.map(({ opensAt, slotCount }) => opensAt[slotCount]));
    this.rateBeyond =
      power && grid.rounding !== "down"
        ? power.optionKw.reduce(
            (most, kw, option) => Math.max(most, kw * power.curves[power.optionCurve[option]].dearestRate),
            0,
          )
        : 0;
    this.rate = new Float64Array(jobCount);
    this.dueSecond = new Float64Array(jobCount);
    for (let job = 0; job < jobCount; job++) {
      const { dueSecond, rate } = jobTerms(problem, job);
      this.rate[job] = rate;
      this.dueSecond[job] = dueSecond;
      let slot = 0;
      for (let operation = firstOperation[job]; operation < firstOperation[job + 1]; operation++) {
        const released = grid.common.slotAt(leastOf(problem, problem.optionRelease, operation), 0);
        this.headSlot[operation] = Math.min(grid.common.slotCount, Math.max(slot, released));
        slot = this.headSlot[operation] + this.leastSlots[operation];
      }
      this.readCosts(job);
    }
  }

  /** Must be called again whenever the cost of one of the job's options has changed. */
  readCosts(job: number): void {
    const { problem, isDistinct } = this;
    const { firstOperation, firstOption, optionRelease } = problem;
    this.costsBeyond.fill(-Infinity, firstOption[firstOperation[job]], firstOption[firstOperation[job + 1]]);
    for (let operation = firstOperation[job]; operation < firstOperation[job + 1]; operation++) {
      this.leastCost[operation] = leastOf(problem, problem.optionCost, operation);
      for (let option = firstOption[operation]; option < firstOption[operation + 1]; option++) {
        let twin = firstOption[operation];
        while (twin < option && !(isDistinct[twin] === 1 && this.grid.pools.areTwins(problem, twin, option))) twin++;
        isDistinct[option] = 0;
        if (twin < option && optionRelease[twin] <= optionRelease[option]) continue;
        isDistinct[twin] = 0;
        isDistinct[option] = 1;
      }
    }
  }

  fillCostsBeyond(job: number): void {
    const { problem, costsBeyond, remainingSeconds } = this;
    const { firstOperation, firstOption } = problem;
    const kernel = new Kernel(problem);
    fillTails(problem, kernel, costsBeyond, job, 1, 0);
    fillTails(problem, kernel, remainingSeconds, job, 0, 1);
    for (let option = firstOption[firstOperation[job]]; option < firstOption[firstOperation[job + 1]]; option++) {
      const late = Math.max(0, this.beyondSecond + remainingSeconds[option] - this.dueSecond[job]);
      costsBeyond[option] += this.rate[job] * late + this.rateBeyond * remainingSeconds[option];
    }
  }
}
