import type { Random } from "../random.ts";

/**
 * Picks low costs more often. A slice is as wide as its cost is below the worst, plus a little so that the worst
 * has a chance too. Unlike 1 / cost, that holds at a cost of zero and does not flatten when all costs are close.
 */
export class Roulette {
  private readonly edges: Float64Array;

  constructor(size: number) {
    this.edges = new Float64Array(size);
  }

  /** `ranked` is in rising order of cost. */
  load(ranked: readonly { cost: number }[]): void {
    const worst = ranked[ranked.length - 1].cost;
    const spread = worst - ranked[0].cost;
    const least = spread > 0 ? spread / ranked.length : 1;
    let edge = 0;
    for (let index = 0; index < ranked.length; index++) {
      edge += worst - ranked[index].cost + least;
      this.edges[index] = edge;
    }
  }

  spin(random: Random): number {
    const { edges } = this;
    const point = random.fraction() * edges[edges.length - 1];
    let low = 0;
    let high = edges.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (edges[middle] > point) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
