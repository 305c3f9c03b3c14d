// From moments to the slots of an axis.
import {
  arrivals,
  isAlwaysOpen,
  lags,
  mostLags,
  offset,
  reachedAt,
  rowLength,
  slotCounts,
  slotSeconds,
  stretchCounts,
  stretchEdges,
  stretchOpensAt,
} from "./tables";

export const COMMON = 0;

let lagCount = 0;

/** As `Axis.slotAt`. */
export function slotAt(axis: i32, second: f64): i32 {
  return roundedSlotAt(axis, second, offset);
}

export function roundedSlotAt(axis: i32, second: f64, rounding: f64): i32 {
  const open = isAlwaysOpen[axis] ? second : openUntil(axis, second);
  return max<f64>(0, min<f64>(slotCounts[axis], floor(open / slotSeconds + rounding))) as i32;
}

function openUntil(axis: i32, second: f64): f64 {
  const opens = stretchOpensAt[axis];
  const edges = stretchEdges[axis];
  const index = countUpTo(opens, stretchCounts[axis], second) - 1;
  return index < 0 ? 0 : min(edges[index + 1], edges[index] + (second - opens[index]));
}

/** The index of the first stretch that ends after this many open seconds. */
export function stretchAfter(axis: i32, second: f64): i32 {
  return max(0, countUpTo(stretchEdges[axis], stretchCounts[axis], second) - 1);
}

/** How many of the first `count` rising times are not after `second`. */
function countUpTo(times: StaticArray<f64>, count: i32, second: f64): i32 {
  let low = 0;
  for (let high = count; low < high; ) {
    const middle = (low + high) >> 1;
    if (times[middle] > second) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The common slot in which a job arrives that leaves when `slot` is reached, and takes `lag` seconds. */
export function arrival(slot: i32, lag: f64): i32 {
  return lag === 0 ? slot : changetype<StaticArray<i32>>(arrivalsAfter(lag, slot, slot))[slot];
}

/** A map of `arrival`, good from `from` to `to` until the next call. */
export function arrivalsAfter(lag: f64, from: i32, to: i32): usize {
  let index = 0;
  while (index < lagCount && lags[index] !== lag) index++;
  const map = arrivals + (((index * rowLength) as usize) << 2);
  if (index < lagCount) return map;
  const isKept = index < mostLags;
  if (isKept) lags[lagCount++] = lag;
  for (let slot = isKept ? 0 : from; slot <= (isKept ? slotCounts[COMMON] : to); slot++)
    changetype<StaticArray<i32>>(map)[slot] = max(slot, slotAt(COMMON, reachedAt[COMMON][slot] + lag));
  return map;
}
