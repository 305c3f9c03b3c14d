import { sum } from "../../plan/document/amounts.ts";
import { type Power, type Problem, range } from "../kernel/problem.ts";
import type { SupplyCurve } from "../kernel/supply-curve.ts";
import type { Axis } from "./axis.ts";
import type { Grid } from "./grid.ts";

/** A market has at most this many times as many slots as the grid. */
const MOST_STRETCH = 6;

/** The markets' slots. They are in clock time, since the machines of one roof keep different hours. */
type Periods = Record<"slotCount" | "slotSeconds", number>;

type PriceShares = Periods & { byMarket: Float64Array[] };

/** One factory's electricity by slot. Prices are for one kW and one second, and energy is in kW-seconds. */
interface Market {
  /** The price lies between the roof's and the grid's. Its last entry holds past the grid's end. */
  price: Float64Array;
  lowest: Float64Array;
  highest: Float64Array;
  roof: Float64Array;
  used: Float64Array;
  /** What a machine of mean power draws in a slot. */
  unit: number;
}

/** The machines of one factory that are open at the same times. */
interface Row {
  market: Market;
  axis: Axis;
  /** By slot of the axis: what one kW costs for all of it, and the kW that routes draw in it. */
  cost: Float64Array;
  drawn: Float64Array;
  /** Where the slots of the axis and of the market overlap. */
  overlaps: { slot: number; period: number; seconds: number }[];
}

/**
 * Electricity on a grid. A roof is one more capacity that the jobs share: each slot has a single price, which rises
 * towards the grid's while the jobs draw more than the roof gives. Less `credit`, that never overcharges a schedule.
 */
export class SlotPrices {
  private readonly periods: Periods;
  private readonly markets: Market[];
  private readonly rows: Row[] = [];
  /** By option: its row, or -1 if it is not metered. */
  private readonly rowIndexes: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly power: Power,
    private readonly grid: Grid,
  ) {
    const end = Math.max(...grid.axes.map(({ opensAt, slotCount }) => opensAt[slotCount]));
    const slotSeconds = grid.slotSeconds * Math.ceil(end / (MOST_STRETCH * grid.common.slotCount * grid.slotSeconds));
    const periods = { slotSeconds, slotCount: Math.ceil(end / slotSeconds) };
    this.periods = periods;
    this.markets = power.curves.map((curve, index) => marketOf(curve, grid, periods, loadsOf(problem, power, index)));
    this.rowIndexes = power.optionCurve.map((curve, option) => {
      if (power.optionKw[option] === 0) return -1;
      const [axis, market] = [grid.axisOf[option], this.markets[curve]];
      const known = this.rows.findIndex((row) => row.axis === axis && row.market === market);
      if (known >= 0) return known;
      const [cost, drawn] = [grid.memory.numbers(grid.stride), new Float64Array(grid.stride)];
      cost.fill(market.price[periods.slotCount] * grid.slotSeconds, axis.slotCount);
      return this.rows.push({ market, axis, cost, drawn, overlaps: overlapsOf(axis, periods) }) - 1;
    });
    this.priceSlots();
  }

  /** What the roofs' power is worth above its own cost at these prices. */
  get credit(): number {
    let credit = 0;
    for (const { price, lowest, roof } of this.markets)
      for (let slot = 0; slot < this.periods.slotCount; slot++) credit += (price[slot] - lowest[slot]) * roof[slot];
    return credit;
  }

  /** The cells that one `adjust` visits. */
  get cellCount(): number {
    return sum(this.rows, ({ overlaps }) => 2 * overlaps.length) + this.markets.length * this.periods.slotCount;
  }

  isMetered(option: number): boolean {
    return this.rowIndexes[option] >= 0;
  }

  /** By slot of the option's axis: what one kW costs. Undefined if it is not metered. */
  rowOf(option: number): Float64Array | undefined {
    return this.isMetered(option) ? this.rows[this.rowIndexes[option]].cost : undefined;
  }

  /** Its power, scaled so that the slots which it uses hold its true energy. */
  kwOf(option: number): number {
    const { rounding, whole, fraction, slotSeconds } = this.grid;
    const kw = this.power.optionKw[option];
    if (rounding === "down") return kw;
    return (kw * this.problem.optionSeconds[option]) / ((whole[option] + fraction[option]) * slotSeconds);
  }

  /** Moves each price by `step` of its range, for a roof that these routes load twice over or not at all. */
  adjust(options: Int32Array, startSlots: Int32Array, step: number): void {
    const { whole, fraction } = this.grid;
    for (const { used } of this.markets) used.fill(0);
    for (const { drawn } of this.rows) drawn.fill(0);
    for (let operation = 0; operation < options.length; operation++) {
      const option = options[operation];
      if (!this.isMetered(option)) continue;
      const { drawn } = this.rows[this.rowIndexes[option]];
      const [kw, end] = [this.kwOf(option), startSlots[operation] + whole[option]];
      for (let slot = startSlots[operation]; slot < end; slot++) drawn[slot] += kw;
      drawn[end] += kw * fraction[option];
    }
    for (const { market, drawn, overlaps } of this.rows)
      for (const { slot, period, seconds } of overlaps) market.used[period] += drawn[slot] * seconds;
    for (const { price, lowest, highest, roof, used, unit } of this.markets) {
      for (let slot = 0; slot < this.periods.slotCount; slot++) {
        const excess = Math.min(2, (used[slot] - roof[slot]) / Math.max(unit, roof[slot]));
        const moved = price[slot] + step * excess * (highest[slot] - lowest[slot]);
        price[slot] = Math.max(lowest[slot], Math.min(highest[slot], moved));
      }
    }
    this.priceSlots();
  }

  /** Each roof's prices as shares of their range, which another grid can adopt. */
  shares(): PriceShares {
    const byMarket = this.markets.map(({ price, lowest, highest }) =>
      price.map((each, slot) =>
        highest[slot] > lowest[slot] ? (each - lowest[slot]) / (highest[slot] - lowest[slot]) : 1,
      ),
    );
    return { ...this.periods, byMarket };
  }

  adopt({ slotSeconds, slotCount, byMarket }: PriceShares): void {
    const ratio = this.periods.slotSeconds / slotSeconds;
    for (const [index, { price, lowest, highest }] of this.markets.entries()) {
      for (let slot = 0; slot < this.periods.slotCount; slot++) {
        const share = byMarket[index][Math.min(slotCount - 1, Math.floor((slot + 0.5) * ratio))];
        price[slot] = lowest[slot] + share * (highest[slot] - lowest[slot]);
      }
    }
    this.priceSlots();
  }

  /** On a grid that rounds down, a slot has the lowest price that it overlaps. On another it has their mean. */
  private priceSlots(): void {
    const { rounding, slotSeconds } = this.grid;
    for (const { market, axis, cost, overlaps } of this.rows) {
      cost.fill(rounding === "down" ? Infinity : 0, 0, axis.slotCount);
      for (const { slot, period, seconds } of overlaps) {
        const price = market.price[period];
        cost[slot] = rounding === "down" ? Math.min(cost[slot], price * slotSeconds) : cost[slot] + price * seconds;
      }
    }
  }
}

function overlapsOf({ calendar, opensAt, reachedAt, slotCount }: Axis, { slotSeconds }: Periods): Row["overlaps"] {
  return range(0, slotCount).flatMap((slot) => {
    const [from, to] = [opensAt[slot], reachedAt[slot + 1]];
    return range(Math.floor(from / slotSeconds), Math.ceil(to / slotSeconds)).flatMap((period) => {
      const seconds = calendar.openBetween(
        Math.max(from, period * slotSeconds),
        Math.min(to, (period + 1) * slotSeconds),
      );
      return seconds > 0 ? { slot, period, seconds } : [];
    });
  });
}

/** The mean power of a factory's metered machines, and the most that they can draw at once. */
function loadsOf(problem: Problem, power: Power, curve: number): { meanKw: number; mostKw: number } {
  const byLane = new Map<number, number>();
  for (const option of range(0, problem.optionCount)) {
    if (power.optionKw[option] > 0 && power.optionCurve[option] === curve)
      byLane.set(problem.optionLane[option], power.optionKw[option]);
  }
  const mostKw = sum([...byLane.values()], Number);
  return { meanKw: mostKw / byLane.size || 1, mostKw: mostKw || 1 };
}

/** On a grid that rounds down, a slot has the lowest of its cells' prices. On another it has their mean. */
function marketOf(
  curve: SupplyCurve,
  grid: Grid,
  { slotCount, slotSeconds }: Periods,
  { meanKw, mostKw }: ReturnType<typeof loadsOf>,
): Market {
  const [lowest, highest, roof, used] = range(0, 4).map(() => new Float64Array(slotCount + 1));
  curve.cellAt(slotCount * slotSeconds);
  for (let slot = 0; slot < slotCount; slot++) {
    const [from, to] = [slot * slotSeconds, (slot + 1) * slotSeconds];
    let [least, mean] = [Infinity, 0];
    for (let cell = curve.cellAt(from); curve.starts[cell] < to; cell++) {
      const seconds = Math.min(to, curve.starts[cell + 1]) - Math.max(from, curve.starts[cell]);
      const [gridRate, covered] = [curve.gridRate[cell], Math.min(1, curve.roofKw[cell] / mostKw)];
      // The roof comes first even where the grid is cheaper. A full load then has the lowest mean rate.
      const isChord = covered === 1 || gridRate < curve.solarRate;
      const rate = isChord ? gridRate + covered * (curve.solarRate - gridRate) : gridRate;
      least = Math.min(least, rate);
      mean += (rate * seconds) / slotSeconds;
      roof[slot] += seconds * covered * mostKw;
    }
    highest[slot] = grid.rounding === "down" ? least : mean;
    lowest[slot] = roof[slot] > 0 ? Math.min(highest[slot], curve.solarRate) : highest[slot];
  }
  const price = highest.map((high, slot) => (high + lowest[slot]) / 2);
  price[slotCount] = grid.rounding === "down" ? 0 : curve.dearestRate;
  return { price, lowest, highest, roof, used, unit: meanKw * slotSeconds };
}
