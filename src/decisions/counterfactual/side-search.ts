import type { Manner } from "../lanes.ts";
import { cheapestRoute, type Step, stepTo, unroll } from "../routing.ts";
import type { Baseline } from "./baseline.ts";

/** The likeliest to be best comes first, as a large plan has time for little else. */
const MANNERS: Manner[] = ["SLACK", "NEXT", "GAP", "FIRST"];
const BREADTH = 8;

/** An option and a manner for each operation from the first that changes sides. Those beyond keep their places. */
interface Recipe {
  options: number[];
  manners: Manner[];
}

/** Looks for the cheapest schedule in which some operations of one job are on the other side. */
export class SideSearch {
  private readonly from: number;
  private readonly jobEnd: number;
  /** Up to and with the last operation that changes sides. */
  private readonly shortLength: number;
  private readonly tried = new Set<string>();
  private best: { recipe: Recipe; steps: Step[]; cost: number } | undefined;

  /** `choices` has the other side's options of each operation that changes sides, in the job's order. */
  constructor(
    private readonly baseline: Baseline,
    private readonly choices: Map<number, number[]>,
    private readonly workLimit: number,
  ) {
    const { firstOperation, jobOf } = baseline.problem;
    const moving = [...choices.keys()];
    this.from = moving[0];
    this.jobEnd = firstOperation[jobOf[this.from] + 1];
    this.shortLength = moving[moving.length - 1] + 1 - this.from;
  }

  /** Calls `read` while the baseline's graph holds the best schedule found, unless none keeps the pins. */
  run(read: () => void): void {
    this.seed();
    for (let cost = Infinity; this.best && this.best.cost < cost && !this.isSpent(); ) {
      cost = this.best.cost;
      this.varyOptions();
      this.varyManners();
    }
    if (!this.best) return;
    this.lift(this.best.steps.length);
    this.baseline.attempt(this.best.steps, Infinity, read);
  }

  /** The route that is cheapest for the job itself, in each manner. */
  private seed(): void {
    const { baseline, from, jobEnd, choices } = this;
    const optionsOf = (operation: number): number[] => choices.get(operation) ?? [baseline.timing.options[operation]];
    for (const manner of MANNERS) {
      if (this.isSpent()) return;
      this.lift(jobEnd - from);
      const rules = { optionsOf, manner, breadth: BREADTH, makespan: baseline.makespan };
      const route = cheapestRoute(baseline.lanes, { from, to: jobEnd }, rules);
      const options = route && unroll(route).map(({ option }) => option);
      if (options) this.tryIn(manner, options);
    }
  }

  private varyOptions(): void {
    for (const [operation, choices] of this.choices) {
      for (const option of choices) {
        if (!this.best || this.isSpent()) return;
        const { options, manners } = this.best.recipe;
        const varied = options.with(operation - this.from, option);
        this.try({ options: varied, manners });
        if (this.choices.size === 1) for (const manner of MANNERS) this.tryIn(manner, varied);
      }
    }
  }

  private varyManners(): void {
    for (let index = 0; index < this.jobEnd - this.from; index++) {
      for (const manner of MANNERS) {
        if (!this.best || this.isSpent()) return;
        const { options, manners } = this.best.recipe;
        const longer = Array.from({ length: Math.max(index + 1, manners.length) }, (_, at) => manners[at] ?? manner);
        this.try({ options, manners: longer.with(index, manner) });
      }
    }
  }

  /** With the rest of the job finding new places in the same manner, and with it keeping its places. */
  private tryIn(manner: Manner, options: number[]): void {
    this.try({ options, manners: options.map(() => manner) });
    if (this.shortLength < options.length) this.try({ options, manners: Array(this.shortLength).fill(manner) });
  }

  private try(recipe: Recipe): void {
    if (this.isSpent()) return;
    this.lift(recipe.manners.length);
    let last: Step | undefined;
    for (const [index, manner] of recipe.manners.entries()) {
      last = stepTo(this.baseline.lanes, last, this.from + index, recipe.options[index], manner);
      if (!last) return;
    }
    const steps = last ? unroll(last) : [];
    const key = steps.map(({ option, place }) => `${option}:${place}`).join();
    if (this.tried.has(key)) return;
    this.tried.add(key);
    this.baseline.attempt(steps, this.best?.cost ?? Infinity, (cost) => {
      this.best = { recipe, steps, cost };
    });
  }

  private lift(length: number): void {
    this.baseline.lanes.lifted = { from: this.from, to: this.from + length };
  }

  /** The first valid alternative is looked for whatever it takes. */
  private isSpent(): boolean {
    return this.best !== undefined && this.baseline.work > this.workLimit;
  }
}
