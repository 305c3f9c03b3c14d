import { Kernel } from "../kernel/kernel.ts";
import { leastOf, optionsOf, type Problem } from "../kernel/problem.ts";
import { tailSeconds } from "../kernel/tails.ts";
import { tickOf } from "../relaxation/slot-length.ts";

/** Option visits that balancing the loads may take. */
const BALANCING_EFFORT = 2e6;

/** Work that has only one lane, with the least time before and after it. */
type Task = Record<"head" | "seconds" | "tail", number>;

/** Seconds that every schedule needs: for its longest job, its busiest lane, and all work shared out at best. */
export function leastMakespan(problem: Problem): number {
  const { operationCount, firstOption, optionSeconds, optionLane, laneCount } = problem;
  const heads = headsOf(problem);
  const remaining = tailSeconds(problem);
  const completions = heads.map((head, option) => head + remaining[option]);
  const tails = remaining.map((seconds, option) => seconds - optionSeconds[option]);
  const lanes = Array.from({ length: laneCount }, (): Task[] => []);
  let least = 0;
  for (let operation = 0; operation < operationCount; operation++) {
    least = Math.max(least, leastOf(problem, completions, operation));
    const option = firstOption[operation];
    if (option + 1 < firstOption[operation + 1]) continue;
    lanes[optionLane[option]].push({ head: heads[option], seconds: optionSeconds[option], tail: tails[option] });
  }
  for (const tasks of lanes) least = Math.max(least, oneMachineBound(tasks));
  // Whichever lane is busiest, an outside service before or after all shared work adds to its load.
  const leastShared = (seconds: Float64Array): number =>
    seconds.reduce(
      (low, each, option) => (optionLane[option] < problem.sharedLaneCount ? Math.min(low, each) : low),
      Infinity,
    );
  const load = balancedLoad(problem);
  if (load > 0) least = Math.max(least, leastShared(heads) + load + leastShared(tails));
  // Without calendars, a schedule with no needless waiting ends on a whole tick.
  const tick = tickOf(problem);
  const isOnTicks = !problem.calendars.some(Boolean) && problem.optionDelivery.every((seconds) => seconds % tick === 0);
  return isOnTicks ? tick * Math.ceil(least / tick - 1e-6) : least;
}

/**
 * The least makespan of one lane if its work could be interrupted (Carlier, 1982). That is reached by always running,
 * of the work that has arrived, the one with the longest tail.
 */
function oneMachineBound(tasks: Task[]): number {
  const coming = tasks.toSorted((one, other) => other.head - one.head);
  /** The longest tail last. */
  const arrived: Task[] = [];
  let [now, bound] = [0, 0];
  while (coming.length + arrived.length > 0) {
    const running = arrived.at(-1);
    const next = coming.at(-1);
    if (running && now + running.seconds <= (next?.head ?? Infinity)) {
      now += running.seconds;
      bound = Math.max(bound, now + running.tail);
      arrived.pop();
    } else if (next) {
      if (running) running.seconds -= next.head - now;
      now = next.head;
      arrived.splice(arrived.findLastIndex(({ tail }) => tail <= next.tail) + 1, 0, { ...next });
      coming.pop();
    }
  }
  return bound;
}

/** By option: its earliest start, were its job alone in the shop. */
function headsOf(problem: Problem): Float64Array {
  const kernel = new Kernel(problem);
  const heads = new Float64Array(problem.optionCount);
  const ends = new Float64Array(problem.optionCount);
  for (let operation = 0; operation < problem.operationCount; operation++) {
    const earlier =
      problem.jobOf[operation - 1] === problem.jobOf[operation] ? optionsOf(problem, operation - 1) : [-1];
    for (const option of optionsOf(problem, operation)) {
      const readyAfter = (previous: number): number => kernel.jobReady(option, previous, ends[previous] ?? 0, 0);
      heads[option] = kernel.firstOpen(option, Math.min(...earlier.map(readyAfter)));
      ends[option] = kernel.endAfter(option, heads[option]);
    }
  }
  return heads;
}

/** The busiest shared lane has at least any weighted mean of the loads. Weight shifts to those that draw most work. */
function balancedLoad(problem: Problem): number {
  const { operationCount, optionCount, sharedLaneCount, firstOption, optionLane } = problem;
  // An option with a lane of its own is counted on the first lane, where it adds no load.
  const lanes = optionLane.map((lane) => (lane < sharedLaneCount ? lane : 0));
  const seconds = problem.optionSeconds.map((own, option) => (optionLane[option] < sharedLaneCount ? own : 0));
  const weights = new Float64Array(sharedLaneCount).fill(1 / sharedLaneCount);
  const loads = new Float64Array(sharedLaneCount);
  let best = 0;
  for (let round = 1; round <= Math.min(2000, BALANCING_EFFORT / optionCount); round++) {
    loads.fill(0);
    let mean = 0;
    for (let operation = 0; operation < operationCount; operation++) {
      let lightest = firstOption[operation];
      for (let option = lightest + 1; option < firstOption[operation + 1]; option++) {
        if (weights[lanes[option]] * seconds[option] < weights[lanes[lightest]] * seconds[lightest]) lightest = option;
      }
      loads[lanes[lightest]] += seconds[lightest];
      mean += weights[lanes[lightest]] * seconds[lightest];
    }
    best = Math.max(best, mean);
    const busiest = loads.reduce((most, load) => Math.max(most, load), 1);
    let total = 0;
    for (let lane = 0; lane < sharedLaneCount; lane++) {
      weights[lane] *= Math.exp(loads[lane] / busiest / Math.sqrt(round));
      total += weights[lane];
    }
    for (let lane = 0; lane < sharedLaneCount; lane++) weights[lane] /= total;
  }
  return best;
}
