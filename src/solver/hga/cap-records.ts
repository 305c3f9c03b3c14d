import { Decoder, isInvalid } from "../kernel/decoder.ts";
import { Meter } from "../kernel/meter.ts";
import { type Problem, problemWith } from "../kernel/problem.ts";
import type { Solution } from "../kernel/solution.ts";
import { moveCostOf } from "../kernel/steadiness.ts";

/** A solution that keeps its pins, with what it costs at the plan's own tax and what it emits. */
export interface Point {
  solution: Solution;
  /** With its move cost. */
  rank: number;
  total: number;
  carbonKg: number;
  isOverCap: boolean;
}

/** The best solutions that the searches under a carbon cap have met, whatever each of them was after. */
export class CapRecords {
  /** The cheapest within the cap, the cheapest of all, and the one that emits least. */
  within: Point | undefined;
  cheapest: Point | undefined;
  cleanest: Point | undefined;
  /** An island's best is offered far more often than it changes. */
  private latest: Point | undefined;
  private readonly decoder: Decoder;
  private readonly meter: Meter;

  /** The problem has the cap, at no shadow price. */
  constructor(private readonly problem: Problem) {
    this.decoder = new Decoder(problemWith(problem, { cap: undefined }));
    this.meter = new Meter(problem);
  }

  /** The solution must never change afterwards. Undefined if it misses a pin. */
  offer(solution: Solution): Point | undefined {
    if (solution === this.latest?.solution) return this.latest;
    const decoded = this.decoder.decode(solution);
    if (isInvalid(decoded.cost)) return undefined;
    const { kg: carbonKg, isOverCap } = this.meter.read(decoded);
    const rank = this.problem.baseCost + decoded.cost;
    const point = { solution, rank, total: rank - moveCostOf(this.problem, decoded), carbonKg, isOverCap };
    if (!isOverCap && rank < (this.within?.rank ?? Infinity)) this.within = point;
    if (rank < (this.cheapest?.rank ?? Infinity)) this.cheapest = point;
    if (carbonKg < (this.cleanest?.carbonKg ?? Infinity)) this.cleanest = point;
    this.latest = point;
    return point;
  }
}
