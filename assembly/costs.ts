// What a route's parts cost on the grid.
import { at } from "./row-loops";
import {
  axisOf,
  charge,
  costsBeyond,
  factoryCount,
  fraction,
  hasPrices,
  isSteady,
  multipliers,
  opensAt,
  optionCost,
  optionDue,
  optionFactory,
  optionSeconds,
  options,
  priceKw,
  priceRow,
  rate,
  rows,
  slotCounts,
  slotSeconds,
  startSlots,
  stayFrom,
  stayUntil,
  whole,
} from "./tables";

/** That of `HeadsAndTails`. */
declare function fillCostsBeyond(job: i32): void;

/** The index of the trip between two options' factories. */
export function tripOf(previous: i32, option: i32): i32 {
  return optionFactory[previous] * factoryCount + optionFactory[option];
}

export function isMetered(option: i32): bool {
  return hasPrices && priceRow[option] !== 0;
}

/** What an option pays from a start slot on top of its own cost: its multipliers, its electricity and its move. */
export function surcharge(option: i32, startSlot: i32): f64 {
  let cost = usedOf(at(multipliers, rows[option]), option, startSlot);
  if (isMetered(option)) cost += priceKw[option] * usedOf(priceRow[option], option, startSlot);
  if (!isSteady) return cost;
  const start = opensAt[axisOf[option]][startSlot];
  return start >= stayFrom[option] && start <= stayUntil[option] ? cost : cost + charge[option];
}

/** The sum of a row's prices over the slots that the option uses. */
function usedOf(prices: usize, option: i32, startSlot: i32): f64 {
  const end = startSlot + whole[option];
  let sum = fraction[option] * load<f64>(at(prices, end));
  for (let slot = startSlot; slot < end; slot++) sum += load<f64>(at(prices, slot));
  return sum;
}

/** On its present route. */
export function presentCost(operation: i32): f64 {
  return optionCost[options[operation]] + surcharge(options[operation], startSlots[operation]);
}

/** On the job's present route, whose last operation is `last`. */
export function lateCost(job: i32, last: i32): f64 {
  const option = options[last];
  const slotCount = slotCounts[axisOf[option]] as f64;
  const length = ceil(optionSeconds[option] / slotSeconds);
  const end = opensAt[axisOf[option]][startSlots[last] + (min(slotCount, length) as i32)];
  const beyond = max<f64>(0, length - slotCount) * slotSeconds;
  return rate[job] * max<f64>(0, end + beyond - optionDue[option]);
}

/** The least that an option and the rest of its job cost when it starts past the grid's end. */
export function costBeyond(job: i32, option: i32): f64 {
  if (costsBeyond[option] === -Infinity) fillCostsBeyond(job);
  return costsBeyond[option];
}
