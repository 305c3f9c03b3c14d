// The part of one job's possibilities that its subproblem searches.
import { lateCost, presentCost, tripOf } from "./costs";
import {
  axisCount,
  axisOf,
  dueSecond,
  earliest,
  firstCandidate,
  firstOperation,
  firstOption,
  firstRow,
  headSlot,
  isDistinct,
  latest,
  leastCost,
  leastSlots,
  nextCandidate,
  optionCost,
  optionFactory,
  optionRelease,
  options,
  rate,
  rowFactory,
  slotCounts,
  slots,
  startIsPinned,
  startSlots,
  toCommon,
  travelCost,
} from "./tables";
import { COMMON, roundedSlotAt, slotAt } from "./time";

/**
 * With `reach` past the grid's length and `margin` infinite, it leaves out only what must cost more than the job's present
 * route. It returns the least that a route then costs which it has left out.
 */
export function fitStates(job: i32, reach: i32, margin: f64): f64 {
  const slotCount = slotCounts[COMMON];
  const first = firstOperation[job];
  const last = firstOperation[job + 1] - 1;
  // Passing between axes rounds slots away.
  const leeway = axisCount > 1 ? 2 : 0;
  const spare = lateCost(job, last) + chooseOptions(first, last, margin);
  // The last slot in which the job can end without lateness costing more than that.
  let limit = rate[job] === 0 ? slotCount : roundedSlotAt(COMMON, dueSecond[job] + spare / rate[job], 1);
  let costOutside = limit < slotCount ? spare : Infinity;
  for (let operation = last; operation >= first; operation--) {
    const step = operation - first;
    const option = options[operation];
    const commonSlot = toCommon[axisOf[option]];
    const endSlot = commonSlot[startSlots[operation] + slots[option]];
    costOutside += leastCost[operation];
    latest[step] = min(leeway + min(max(limit, endSlot), endSlot + reach), slotCount);
    earliest[step] = min(latest[step], max(headSlot[operation], commonSlot[startSlots[operation]] - reach));
    if (startIsPinned[operation]) limit = slotAt(COMMON, optionRelease[option]);
    else if (limit < slotCount) limit -= leastSlots[operation];
  }
  return costOutside;
}

/** Returns what the present route costs above the job's cheapest options, without lateness. */
function chooseOptions(first: i32, last: i32, margin: f64): f64 {
  let excess: f64 = 0;
  let rowCount = 0;
  for (let operation = first; operation <= last; operation++) {
    const present = presentCost(operation);
    excess += present - leastCost[operation];
    if (operation > first) excess += travelCost[tripOf(options[operation - 1], options[operation])];
    const dearest = max(present + margin, optionCost[options[operation]]);
    const ownRows = rowCount;
    firstRow[operation - first] = ownRows;
    for (let option = firstOption[operation + 1] - 1; option >= firstOption[operation]; option--) {
      if (optionCost[option] > dearest || !isDistinct[option]) continue;
      let row = ownRows;
      while (row < rowCount && rowFactory[row] !== optionFactory[option]) row++;
      if (row === rowCount) {
        rowFactory[rowCount++] = optionFactory[option];
        firstCandidate[row] = -1;
      }
      nextCandidate[option] = firstCandidate[row];
      firstCandidate[row] = option;
    }
  }
  firstRow[last + 1 - first] = rowCount;
  return excess;
}
