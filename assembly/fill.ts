// Fills in the dynamic program's tables, one row at a time.
import { costBeyond, isMetered } from "./costs";
import { adopt, at, combine, fill, followMap, followShift, lateness, leastOnward, offer } from "./row-loops";
import {
  axisOf,
  charge,
  choices,
  earliest,
  factoryCount,
  firstCandidate,
  firstOperation,
  firstRow,
  firstSlot,
  fraction,
  fromCommon,
  isAlwaysOpen,
  isSteady,
  latest,
  least,
  multipliers,
  nextCandidate,
  offset,
  onward,
  opensAt,
  optionCost,
  optionDue,
  optionResumable,
  optionSeconds,
  optionWait,
  ownChoices,
  ownOnward,
  ownPrices,
  ownValues,
  priceKw,
  priceRow,
  rate,
  reachedAt,
  rowFactory,
  rowLength,
  rows,
  slides,
  slotCounts,
  slotSeconds,
  slots,
  startIsPinned,
  stayFrom,
  stayUntil,
  stretchCounts,
  stretchEdges,
  toCommon,
  travelCost,
  travelSeconds,
  values,
  whole,
} from "./tables";
import { arrival, arrivalsAfter, COMMON, slotAt, stretchAfter } from "./time";

/** What setting a loop up costs, in cells. */
const CALL = 48;

let work: i64 = 0;

/** Table cells filled so far. */
export function cellsFilled(): f64 {
  return work as f64;
}

/** The rows of the next step must have been filled. */
export function fillRow(job: i32, step: i32, row: i32): void {
  const base = row * rowLength;
  const from = earliest[step];
  const to = latest[step];
  fill(at(values, base), from, to, Infinity);
  if (!isLast(job, step)) fillOnward(step, row, from, to);
  for (let option = firstCandidate[row]; option >= 0; option = nextCandidate[option]) {
    offerOption(job, step, option, base);
    // Otherwise a job would flee high prices by leaving its pin.
    const isTied = startIsPinned[firstOperation[job] + step] && firstSlot[option] < slotCounts[axisOf[option]];
    const beyond = to === slotCounts[COMMON] && !isTied ? costBeyond(job, option) : Infinity;
    if (beyond < load<f64>(at(values, base + to))) {
      store<f64>(at(values, base + to), beyond);
      store<f64>(at(choices, base + to), option);
    }
  }
  leastOnward(at(least, base), at(values, base), from, to);
  work += CALL + ((to - from) >> 1);
}

function isLast(job: i32, step: i32): bool {
  return firstOperation[job] + step + 1 === firstOperation[job + 1];
}

/** By common slot: the least cost of what follows, if the step ends there in the row's factory. */
function fillOnward(step: i32, row: i32, from: i32, to: i32): void {
  const wait = optionWait[firstCandidate[row]];
  const soonest = earliest[step + 1];
  // The slot after a window is one in which the job comes too late.
  const most = min(slotCounts[COMMON], latest[step + 1] + 1);
  for (let next = firstRow[step + 1]; next < firstRow[step + 2]; next++) {
    const trip = rowFactory[row] * factoryCount + rowFactory[next];
    const lag = wait + travelSeconds[trip];
    const source = at(least, next * rowLength);
    const isFirst = next === firstRow[step + 1];
    if (lag === 0 || isAlwaysOpen[COMMON])
      followShift(onward, source, arrival(0, lag), from, to, soonest, most, travelCost[trip], isFirst);
    else followMap(onward, source, arrivalsAfter(lag, from, to), from, to, soonest, most, travelCost[trip], isFirst);
    work += (CALL + to - from) >> 1;
  }
}

/** Lowers the row that begins at cell `base` wherever starting the option is cheaper. */
function offerOption(job: i32, step: i32, option: i32, base: i32): void {
  const from = earliest[step];
  const to = latest[step];
  const axis = axisOf[option];
  const ownSlot = fromCommon[axis];
  const isPinned = startIsPinned[firstOperation[job] + step];
  const lowest = max(ownSlot[from], firstSlot[option]);
  let highest = slotCounts[axis] - 1;
  if (to < slotCounts[COMMON]) highest = min(highest, ownSlot[to] - slots[option]);
  if (isPinned) highest = min(highest, firstSlot[option]);
  if (highest < lowest) return;

  let rest = ownOnward;
  if (isLast(job, step)) {
    fillLateness(job, option, lowest, highest);
  } else if (axis === COMMON && highest + slots[option] <= to) {
    rest = at(onward, slots[option]);
  } else {
    const map = changetype<usize>(toCommon[axis]) + ((slots[option] as usize) << 2);
    followMap(rest, onward, map, lowest, highest, from, to, 0, true);
  }
  if (axis !== COMMON) fill(ownValues, ownSlot[from], ownSlot[to], Infinity);
  const prices = pricesOf(option, lowest, highest);
  const cost = optionCost[option];
  offerStarts(option, isPinned, isSteady ? cost + charge[option] : cost, base, prices, rest, lowest, highest);
  if (isSteady && stayUntil[option] >= 0) {
    const first = max(lowest, slotAt(axis, stayFrom[option]));
    offerStarts(option, isPinned, cost, base, prices, rest, first, min(highest, slotAt(axis, stayUntil[option])));
  }
  if (axis !== COMMON)
    adopt(at(values, base), at(choices, base), ownValues, changetype<usize>(ownSlot), from, to, option);
  work += (axis === COMMON ? 1 : 2) * (CALL + to - from);
}

/** By start slot of a job's last operation. The part of a slot that it overhangs is counted exactly. */
function fillLateness(job: i32, option: i32, lowest: i32, highest: i32): void {
  const axis = axisOf[option];
  const length = min<f64>(slotCounts[axis], floor(optionSeconds[option] / slotSeconds));
  const overhang = optionSeconds[option] - length * slotSeconds;
  const moments = changetype<usize>(overhang > 0 ? opensAt[axis] : reachedAt[axis]);
  lateness(ownOnward, at(moments, length as i32), optionDue[option] - overhang, rate[job], lowest, highest);
}

/** The option's price for each slot, with its electricity. */
function pricesOf(option: i32, lowest: i32, highest: i32): usize {
  const own = at(multipliers, rows[option]);
  if (!isMetered(option)) return own;
  const last = highest + whole[option] + 1;
  combine(ownPrices, own, priceRow[option], priceKw[option], lowest, last);
  work += (CALL + last - lowest) >> 1;
  return ownPrices;
}

/** Work that cannot pause starts only where it fits into an open stretch. `rest` is the cost onward, by start slot. */
function offerStarts(
  option: i32,
  isPinned: bool,
  cost: f64,
  base: i32,
  prices: usize,
  rest: usize,
  lowest: i32,
  highest: i32,
): void {
  const axis = axisOf[option];
  const seconds = optionSeconds[option];
  const row = axis === COMMON ? at(values, base) : ownValues;
  const chosen = axis === COMMON ? at(choices, base) : ownChoices;
  const isSliding = slides && seconds > 0;
  if (optionResumable[option] || seconds === 0 || isPinned || isAlwaysOpen[axis]) {
    offer(row, chosen, prices, rest, lowest, highest, whole[option], fraction[option], isSliding, cost, option);
    return;
  }
  const edges = stretchEdges[axis];
  for (let index = stretchAfter(axis, ((lowest - 1) as f64) * slotSeconds); index < stretchCounts[axis]; index++) {
    const first = max<f64>(lowest, floor(edges[index] / slotSeconds + offset));
    const last = min<f64>(highest, floor((edges[index + 1] - seconds) / slotSeconds + offset));
    if (first > (highest as f64)) return;
    if (edges[index + 1] - edges[index] < seconds || last < first) continue;
    offer(
      row,
      chosen,
      prices,
      rest,
      first as i32,
      last as i32,
      whole[option],
      fraction[option],
      isSliding,
      cost,
      option,
    );
    work += CALL >> 1;
  }
}
