import { LEAST_WAITING_GAIN, pricedStart } from "../kernel/cheap-starts.ts";
import { optionsOf, type Problem } from "../kernel/problem.ts";
import type { Fit, InsertionRule, Timetable } from "./timetable.ts";
import { cheapGaps } from "./waiting.ts";

/** A step looks this far back for its job's own work on its lane. Only in a longer job can it overlook some. */
export const MOST_STEPS_BACK = 500;
/** What making, comparing and dropping a step costs, in queue entries looked at. */
const WORK_PER_STEP = 16;
/** What each second costs by which a job comes too late for its own booked work. It is far above any real cost. */
const MISSED_BOOKING_RATE = 1e15;

/** A way to do a job's operations up to one: a label of the dynamic program. */
export interface Step extends Fit {
  operation: number;
  hold: number;
  /** Of this and the earlier steps. */
  cost: number;
  /** Whether this or an earlier step may have pushed booked work back. */
  displaces: boolean;
  earlier: Step | undefined;
}

export interface RoutingRules {
  /** Default: all of them. A booked operation keeps its option and its time. */
  optionsOf?(operation: number): readonly number[];
  /** The operation before which the route stops. Default: the job's end. */
  to?: number;
  /** Default `GAP`. */
  rule?: InsertionRule;
  /** By factory: money that is added to each option there, to steer the choice. */
  surcharges?: number[];
  /** The most partial routes that are followed up at a time: in all, or through each factory. */
  breadth: number;
  breadthIsPerFactory?: boolean;
  /** The seconds for which metered work may wait for a cheaper gap. Default: it takes the first. */
  longestWait?: number;
}

/**
 * The cheapest way through the timetable for a job's operations from `from` on, and the earliest of equals. It counts
 * the job's own costs and the makespan, but not what it costs other work to be displaced. If an operation finds no
 * place, the route ends just before it.
 */
export function cheapestRoute(timetable: Timetable, from: number, rules: RoutingRules): Step[] {
  const { problem, kernel } = timetable;
  let routes: Step[] = [];
  const { to = problem.firstOperation[problem.jobOf[from] + 1] } = rules;
  for (let operation = from; operation < to; operation++) {
    const longer = extend(timetable, operation === from ? [undefined] : routes, operation, rules);
    if (longer.length === 0) break;
    routes = longer;
  }
  const done = ({ option, end }: Step): number => kernel.completion(option, end);
  const total = (step: Step): number =>
    step.cost + problem.makespanCostPerSecond * Math.max(timetable.makespan, done(step));
  return unroll(routes.sort((one, other) => total(one) - total(other) || done(one) - done(other))[0]);
}

/** The steps of a route, first to last. */
export function unroll(last: Step | undefined): Step[] {
  const steps: Step[] = [];
  for (let step = last; step; step = step.earlier) steps.push(step);
  return steps.reverse();
}

/** Places one more operation. Undefined if it never fits or misses its pin. */
export function stepTo(
  timetable: Timetable,
  earlier: Step | undefined,
  operation: number,
  option: number,
  rule: InsertionRule,
  surcharge = 0,
  hold = timetable.holdOn(operation, option),
): Step | undefined {
  const { problem, kernel } = timetable;
  const isFirst = operation === problem.firstOperation[problem.jobOf[operation]];
  const previous = earlier ?? (isFirst ? undefined : timetable.bookingOf(operation - 1));
  const ready = kernel.jobReady(option, previous?.option ?? -1, previous?.end ?? 0, hold);
  const displaces = rule !== "GAP" || earlier?.displaces === true;
  // In a gap, the job's own work is over before the job is ready, so it matters only for a changeover.
  const own = displaces || hasChangeovers(problem, option) ? latestOnLane(timetable, earlier, option) : undefined;
  const isBooked = timetable.isBooked(operation);
  const { start, end, place } = isBooked ? timetable.bookingOf(operation) : timetable.fit(option, ready, rule, own);
  timetable.work += WORK_PER_STEP;
  if (!isBooked && !kernel.isAllowed(operation, option, start, end, hold)) return undefined;
  const energy = isBooked || kernel.drawnKw(option) === 0 ? 0 : timetable.meter.priceOf(option, start, end);
  const added =
    kernel.costAt(option, start, end) + kernel.tripCost(previous?.option ?? -1, option) + surcharge + energy;
  const cost = (earlier?.cost ?? 0) + added + MISSED_BOOKING_RATE * Math.max(0, ready - start);
  return { operation, option, hold, start, end, place, cost, displaces, earlier };
}

/** The route's latest step on the option's lane. */
function latestOnLane(timetable: Timetable, route: Step | undefined, option: number): Step | undefined {
  const { optionLane } = timetable.problem;
  for (let step = route, count = 0; step && count < MOST_STEPS_BACK; step = step.earlier, count++) {
    if (optionLane[step.option] === optionLane[option]) return step;
    timetable.work++;
  }
  return undefined;
}

function extend(timetable: Timetable, routes: (Step | undefined)[], operation: number, rules: RoutingRules): Step[] {
  const { problem } = timetable;
  const { rule = "GAP", breadth, breadthIsPerFactory } = rules;
  const options = timetable.isBooked(operation)
    ? [timetable.options[operation]]
    : (rules.optionsOf?.(operation) ?? optionsOf(problem, operation));
  // Routes are rivals where the same future lies before them: in one factory, or on one lane that has changeovers.
  const rivals = new Map<number, Step[]>();
  const arrivals: (Step | undefined)[][] = [];
  for (const option of options) {
    const factory = problem.optionFactory[option];
    const key = !breadthIsPerFactory && hasChangeovers(problem, option) ? -1 - problem.optionLane[option] : factory;
    const found = rivals.get(key) ?? [];
    rivals.set(key, found);
    const foundBefore = found.length;
    const gainsNothingLater = rule === "GAP" && isRegular(timetable, option);
    if (gainsNothingLater) arrivals[factory] ??= bestArrivals(timetable, routes, option);
    for (const route of gainsNothingLater ? arrivals[factory] : routes) {
      const step = stepTo(timetable, route, operation, option, rule, rules.surcharges?.[factory]);
      if (step) found.push(step);
      const hold = timetable.kernel.usefulHold(option);
      if (!step || step.start >= hold) continue;
      const held = stepTo(timetable, route, operation, option, rule, rules.surcharges?.[factory], hold);
      if (held) found.push(held);
    }
    if (rules.longestWait && timetable.kernel.drawnKw(option) > 0 && found.length > foundBefore)
      found.push(...waitingSteps(timetable, found.slice(foundBefore), rules));
  }
  const fronts = [...rivals.values()].map(paretoFront);
  // `flat` is several times slower.
  const join = (lists: Step[][]): Step[] => ([] as Step[]).concat(...lists);
  if (breadthIsPerFactory) return join(fronts.map((front) => spread(front, breadth)));
  const all = join(fronts);
  if (all.length <= breadth) return all;
  const share = Math.floor(breadth / fronts.length);
  return share < 2 ? spread(paretoFront(all), breadth) : join(fronts.map((front) => spread(front, share)));
}

/** Whether the option is never the better for its job coming later, or from another machine. */
function isRegular({ problem, kernel }: Timetable, option: number): boolean {
  return !problem.steadiness && kernel.drawnKw(option) === 0 && !hasChangeovers(problem, option);
}

/** The routes that no other beats to the option's factory in both time and cost. */
function bestArrivals({ kernel }: Timetable, routes: (Step | undefined)[], option: number): (Step | undefined)[] {
  if (routes.length === 1) return routes;
  const arrivals = routes.map((route) => ({
    route,
    end: route ? route.end + kernel.tripSeconds(route.option, option) : 0,
    cost: route ? route.cost + kernel.tripCost(route.option, option) : 0,
  }));
  return paretoFront(arrivals).map(({ route }) => route);
}

/** Steps of one metered option again, each held for every later gap that is cheaper than all before it. */
function waitingSteps(timetable: Timetable, steps: Step[], { longestWait = 0, surcharges }: RoutingRules): Step[] {
  const { problem, kernel } = timetable;
  const [{ operation, option }] = steps;
  if (timetable.isBooked(operation) || problem.startIsPinned[operation] === 1) return [];
  const starts = steps.map(({ start }) => start);
  const until = Math.min(kernel.lastHold(option), Math.max(...starts) + longestWait);
  const gaps = cheapGaps(timetable, option, Math.min(...starts), until);
  const surcharge = surcharges?.[problem.optionFactory[option]];
  return steps.flatMap((step) => {
    let least = pricedStart(timetable.meter, option, step.start).cost;
    return gaps.flatMap(({ start, cost }) => {
      if (start <= step.start || cost > least - LEAST_WAITING_GAIN) return [];
      least = cost;
      return stepTo(timetable, step.earlier, operation, option, "GAP", surcharge, start) ?? [];
    });
  });
}

function hasChangeovers({ changeovers, optionLane }: Problem, option: number): boolean {
  return changeovers[optionLane[option]] !== undefined;
}

/** In order of end, each cheaper than all that end sooner. Sorts `routes`. */
export function paretoFront<Route extends Pick<Step, "end" | "cost">>(routes: Route[]): Route[] {
  const front: Route[] = [];
  for (const route of routes.sort((one, other) => one.end - other.end || one.cost - other.cost)) {
    if (front.length === 0 || route.cost < front[front.length - 1].cost) front.push(route);
  }
  return front;
}

/** Keeps the fastest, the cheapest, and others evenly between them. */
export function spread<Route>(front: Route[], count: number): Route[] {
  if (front.length <= count) return front;
  const stride = (front.length - 1) / (count - 1);
  return Array.from({ length: count }, (_, index) => front[Math.round(index * stride)]);
}
