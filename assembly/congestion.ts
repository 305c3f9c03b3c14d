// The loops of `Congestion`, which explains its tables.
import { at } from "./row-loops";
import {
  axisOf,
  cellCount,
  excess,
  firstOperation,
  fraction,
  history,
  leastExcess,
  multipliers,
  newcomer,
  options,
  penalty,
  rows,
  slotCounts,
  slots,
  startSlots,
  whole,
} from "./tables";

/** The excess above which a cell is overbooked. Rounding must not pass for that. */
const OVERBOOKED = 1e-6;

/** Two cells' multipliers. */
function priceOf(past: v128, level: v128, over: v128): v128 {
  const crowd = f64x2.pmax(f64x2.splat(leastExcess), f64x2.add(over, f64x2.splat(newcomer)));
  return f64x2.pmax(f64x2.splat(0), f64x2.add(past, f64x2.mul(level, crowd)));
}

/** Stores a pair from `cell` on, or only its first if the second would be `end`. */
function put(table: usize, cell: i32, end: i32, pair: v128): void {
  if (cell + 1 < end) v128.store(at(table, cell), pair);
  else v128.store64_lane(at(table, cell), pair, 0);
}

/** Adds `amount` to the excess of the cells from `first` up to `end`, and works their multipliers out again. */
export function shiftExcess(first: i32, end: i32, amount: f64): void {
  for (let cell = first; cell < end; cell += 2) {
    const over = f64x2.add(v128.load(at(excess, cell)), f64x2.splat(amount));
    put(excess, cell, end, over);
    put(multipliers, cell, end, priceOf(v128.load(at(history, cell)), v128.load(at(penalty, cell)), over));
  }
}

/** Returns whether any of those cells is overbooked. */
export function press(first: i32, end: i32, level: f64, rise: f64, fall: f64): bool {
  const zero = f64x2.splat(0);
  const levels = f64x2.splat(level);
  let most = zero;
  for (let cell = first; cell < end; cell += 2) {
    const over = v128.load(at(excess, cell));
    const share = v128.bitselect(f64x2.splat(rise), f64x2.splat(fall), f64x2.gt(over, zero));
    const past = f64x2.pmax(zero, f64x2.add(v128.load(at(history, cell)), f64x2.mul(f64x2.mul(over, levels), share)));
    put(history, cell, end, past);
    put(penalty, cell, end, levels);
    put(multipliers, cell, end, priceOf(past, levels, over));
    // The cell after a row's last has no excess.
    most = f64x2.pmax(most, over);
  }
  return v128.any_true(f64x2.gt(most, f64x2.splat(OVERBOOKED)));
}

export function addRoute(job: i32, amount: f64): void {
  for (let operation = firstOperation[job]; operation < firstOperation[job + 1]; operation++) {
    const option = options[operation];
    if (rows[option] === cellCount) continue;
    const first = rows[option] + startSlots[operation];
    const edge = rows[option] + slotCounts[axisOf[option]];
    const end = min(edge, first + whole[option]);
    shiftExcess(first, end, amount);
    if (end < edge && fraction[option] > 0) shiftExcess(end, end + 1, amount * fraction[option]);
  }
}

export function isCrowded(job: i32): bool {
  for (let operation = firstOperation[job]; operation < firstOperation[job + 1]; operation++) {
    const option = options[operation];
    if (rows[option] === cellCount) continue;
    const first = rows[option] + startSlots[operation];
    for (let cell = first; cell < first + slots[option]; cell++)
      if (load<f64>(at(excess, cell)) > OVERBOOKED) return true;
  }
  return false;
}
