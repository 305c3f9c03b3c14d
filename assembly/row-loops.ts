// The innermost loops of the router.
// A row is the address of an array of f64 by slot, and a map that of an array of i32. Ranges include both ends.
// Each loop takes two slots at a time, and has no branch that depends on the data.

export function at(row: usize, slot: i32): usize {
  return row + ((slot as usize) << 3);
}

function mapped(map: usize, slot: i32): i32 {
  return load<i32>(map + ((slot as usize) << 2));
}

function firstTwice(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 0, 0);
}

function secondTwice(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 1);
}

/** Where `offered` is lower than two cells of `values`, it replaces them, and `choice` replaces their choices. */
function keepLower(values: usize, choices: usize, offered: v128, choice: v128): void {
  const before = v128.load(values);
  v128.store(choices, v128.bitselect(choice, v128.load(choices), f64x2.lt(offered, before)));
  v128.store(values, f64x2.pmin(before, offered));
}

/** The same for one cell, with the first of the pair. */
function keepLowerOne(values: usize, choices: usize, offered: v128, choice: v128): void {
  keepLower(values, choices, f64x2.replace_lane(offered, 1, Infinity), choice);
}

export function fill(row: usize, from: i32, to: i32, value: f64): void {
  let slot = from;
  for (; slot < to; slot += 2) v128.store(at(row, slot), f64x2.splat(value));
  if (slot === to) store<f64>(at(row, slot), value);
}

/** `row` becomes `first` plus `factor` times `second`. It may also write the slot after `to`. */
export function combine(row: usize, first: usize, second: usize, factor: f64, from: i32, to: i32): void {
  for (let slot = from; slot <= to; slot += 2) {
    const scaled = f64x2.mul(f64x2.splat(factor), v128.load(at(second, slot)));
    v128.store(at(row, slot), f64x2.add(v128.load(at(first, slot)), scaled));
  }
}

/** `row` becomes what it costs to end at each of the `moments`. It may also write the slot after `to`. */
export function lateness(row: usize, moments: usize, due: f64, rate: f64, from: i32, to: i32): void {
  for (let slot = from; slot <= to; slot += 2) {
    const late = f64x2.pmax(f64x2.splat(0), f64x2.sub(v128.load(at(moments, slot)), f64x2.splat(due)));
    v128.store(at(row, slot), f64x2.mul(f64x2.splat(rate), late));
  }
}

/**
 * Offers one option at each start slot. It pays `cost`, the `prices` of `whole` slots and of `fraction` of the next,
 * and `onward` at its start slot. If it `slides`, it pays the least of any start within that slot, which is one
 * that puts its start or its end on the edge of a slot.
 */
export function offer(
  values: usize,
  choices: usize,
  prices: usize,
  onward: usize,
  from: i32,
  to: i32,
  whole: i32,
  fraction: f64,
  slides: bool,
  cost: f64,
  option: f64,
): void {
  const zero = f64x2.splat(0);
  const choice = f64x2.splat(option);
  let sum = zero;
  let slot = from;
  for (; slot + 1 < from + whole; slot += 2) sum = f64x2.add(sum, v128.load(at(prices, slot)));
  const odd = (whole & 1) === 1 ? load<f64>(at(prices, slot)) : 0;
  // The sum slides along with the start.
  sum = f64x2.add(f64x2.add(firstTwice(sum), secondTwice(sum)), f64x2.splat(cost + odd));
  const ahead = at(prices, whole);
  for (slot = from; slot <= to; slot += 2) {
    const entering = v128.load(at(ahead, slot));
    const leaving = v128.load(at(prices, slot));
    const change = f64x2.sub(entering, leaving);
    let value = f64x2.add(f64x2.add(v128.shuffle<f64>(zero, change, 0, 2), v128.load(at(onward, slot))), sum);
    sum = f64x2.add(sum, f64x2.add(change, v128.shuffle<f64>(change, change, 1, 0)));
    if (fraction > 0) value = f64x2.add(value, f64x2.mul(f64x2.splat(fraction), entering));
    if (slides) {
      const toEdge = f64x2.mul(f64x2.splat(1 - fraction), change);
      const further = f64x2.mul(f64x2.splat(fraction), f64x2.sub(v128.load(at(ahead, slot + 1)), leaving));
      value = f64x2.add(value, f64x2.pmin(zero, f64x2.add(toEdge, f64x2.pmin(zero, further))));
    }
    if (slot < to) keepLower(at(values, slot), at(choices, slot), value, choice);
    else keepLowerOne(at(values, slot), at(choices, slot), value, choice);
  }
}

/** Takes over what `offer` has left in the rows of another axis, which `map` leads to. */
export function adopt(values: usize, choices: usize, source: usize, map: usize, from: i32, to: i32, option: f64): void {
  const choice = f64x2.splat(option);
  let slot = from;
  for (; slot < to; slot += 2) {
    const first = v128.load64_zero(at(source, mapped(map, slot)));
    const pair = v128.load64_lane(at(source, mapped(map, slot + 1)), first, 1);
    keepLower(at(values, slot), at(choices, slot), pair, choice);
  }
  if (slot === to)
    keepLowerOne(at(values, slot), at(choices, slot), v128.load64_zero(at(source, mapped(map, slot))), choice);
}

/**
 * Lowers `row` to `cost` plus `source` at the slot that `map` gives, which is kept from `least` to `most`. The map must
 * never fall. With `isFirst`, the row's old values do not count.
 */
export function followMap(
  row: usize,
  source: usize,
  map: usize,
  from: i32,
  to: i32,
  least: i32,
  most: i32,
  cost: f64,
  isFirst: bool,
): void {
  let first = from;
  let last = to;
  while (first <= last && mapped(map, first) < least) first++;
  while (first <= last && mapped(map, last) > most) last--;
  if (isFirst) fill(row, from, to, Infinity);
  lowerTo(row, from, first - 1, cost + load<f64>(at(source, least)));
  let slot = first;
  for (; slot < last; slot += 2) {
    const one = v128.load64_zero(at(source, mapped(map, slot)));
    const pair = f64x2.add(v128.load64_lane(at(source, mapped(map, slot + 1)), one, 1), f64x2.splat(cost));
    v128.store(at(row, slot), f64x2.pmin(v128.load(at(row, slot)), pair));
  }
  if (slot === last) lowerTo(row, slot, slot, cost + load<f64>(at(source, mapped(map, slot))));
  lowerTo(row, last + 1, to, cost + load<f64>(at(source, most)));
}

/** The same for a map that adds `shift` to each slot. */
export function followShift(
  row: usize,
  source: usize,
  shift: i32,
  from: i32,
  to: i32,
  least: i32,
  most: i32,
  cost: f64,
  isFirst: bool,
): void {
  const first = min(to + 1, max(from, least - shift));
  const last = max(first - 1, min(to, most - shift));
  if (isFirst) fill(row, from, to, Infinity);
  lowerTo(row, from, first - 1, cost + load<f64>(at(source, least)));
  let slot = first;
  for (; slot < last; slot += 2) {
    const pair = f64x2.add(v128.load(at(source, slot + shift)), f64x2.splat(cost));
    v128.store(at(row, slot), f64x2.pmin(v128.load(at(row, slot)), pair));
  }
  if (slot === last) lowerTo(row, slot, slot, cost + load<f64>(at(source, slot + shift)));
  lowerTo(row, last + 1, to, cost + load<f64>(at(source, most)));
}

function lowerTo(row: usize, from: i32, to: i32, value: f64): void {
  if (value === Infinity) return;
  let slot = from;
  for (; slot < to; slot += 2) v128.store(at(row, slot), f64x2.pmin(v128.load(at(row, slot)), f64x2.splat(value)));
  if (slot === to && value < load<f64>(at(row, slot))) store<f64>(at(row, slot), value);
}

/** `row` becomes the least of `source` from each slot up to `to`, and Infinity in the slot after that. */
export function leastOnward(row: usize, source: usize, from: i32, to: i32): void {
  store<f64>(at(row, to + 1), Infinity);
  let least = f64x2.splat(Infinity);
  let slot = to - 1;
  for (; slot >= from; slot -= 2) {
    const pair = v128.load(at(source, slot));
    const within = f64x2.pmin(pair, secondTwice(pair));
    v128.store(at(row, slot), f64x2.pmin(within, least));
    least = f64x2.pmin(least, firstTwice(within));
  }
  if (slot + 1 === from) v128.store64_lane(at(row, from), f64x2.pmin(v128.load64_zero(at(source, from)), least), 0);
}
