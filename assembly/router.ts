// The relaxation's router, in AssemblyScript. `npm run build` compiles it to WebAssembly, which runs at speed from its first
// call, where JavaScript would take most of a second to get there. `Subproblems` and `Congestion` call it.
import { tripOf } from "./costs";
import { fillRow } from "./fill";
import { at } from "./row-loops";
import { fitStates } from "./state-space";
import {
  axisOf,
  choices,
  earliest,
  firstCandidate,
  firstOperation,
  firstRow,
  fromCommon,
  latest,
  least,
  options,
  optionWait,
  rowLength,
  slotCounts,
  slots,
  startSlots,
  toCommon,
  travelCost,
  travelSeconds,
  values,
} from "./tables";
import { arrival, COMMON } from "./time";

export { addRoute, isCrowded, press, shiftExcess } from "./congestion";
export { surcharge } from "./costs";
export { cellsFilled } from "./fill";
export * from "./tables";

let lastCostOutside: f64 = Infinity;

/** The least that a route costs which the last call of `route` left out, if that was a full search. */
export function costOutside(): f64 {
  return lastCostOutside;
}

export function route(job: i32, reach: i32, margin: f64): f64 {
  const first = firstOperation[job];
  const count = firstOperation[job + 1] - first;
  lastCostOutside = fitStates(job, reach, margin);
  for (let step = count - 1; step >= 0; step--) {
    for (let row = firstRow[step]; row < firstRow[step + 1]; row++) fillRow(job, step, row);
  }
  return trace(first, count);
}

/** Follows the filled table forwards, and stores the route. */
function trace(first: i32, count: i32): f64 {
  let total = Infinity;
  let ready = 0;
  for (let step = 0; step < count; step++) {
    let lowest = Infinity;
    let base = 0;
    let slot = 0;
    for (let row = firstRow[step]; row < firstRow[step + 1]; row++) {
      let arrives = earliest[step];
      let value: f64 = 0;
      if (step > 0) {
        const previous = options[first + step - 1];
        const trip = tripOf(previous, firstCandidate[row]);
        arrives = max(arrives, arrival(ready, optionWait[previous] + travelSeconds[trip]));
        value = travelCost[trip];
      }
      if (arrives > latest[step]) continue;
      value += load<f64>(at(least, row * rowLength + arrives));
      if (value >= lowest) continue;
      lowest = value;
      base = row * rowLength;
      slot = arrives;
    }
    if (lowest === Infinity) return lowest;
    if (step === 0) total = lowest;
    while (load<f64>(at(values, base + slot)) > load<f64>(at(least, base + slot))) slot++;
    const option = load<f64>(at(choices, base + slot)) as i32;
    const axis = axisOf[option];
    const isBeyond = slot === slotCounts[COMMON];
    const start = isBeyond ? slotCounts[axis] : fromCommon[axis][slot];
    options[first + step] = option;
    startSlots[first + step] = start;
    ready = min(latest[step], isBeyond ? slot : max(earliest[step], toCommon[axis][start + slots[option]]));
  }
  return total;
}
