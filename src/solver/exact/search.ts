import highsModule from "highs";
import { searchBriefly } from "../hga/hga.ts";
import { Decoder, type TimedSolution } from "../kernel/decoder.ts";
import { optionsOf, type Problem } from "../kernel/problem.ts";
import { type Solution, solutionByTime } from "../kernel/solution.ts";
import { firstMisplaced } from "../kernel/timing.ts";
import type { StopReason } from "../options.ts";
import type { Search, SearchContext } from "../search-context.ts";
import { Formulation } from "./formulation.ts";

/** The share of the time limit that the warm start may take. */
const WARM_START_SHARE = 0.25;
/** Between better schedules, the bound is reported this often, in milliseconds. */
const REPORT_INTERVAL = 250;
/** HiGHS works to tolerances, so its bound is trusted only to this share. */
const TOLERANCE = 1e-7;
/** Costs are scaled down to about this, where those tolerances are meant to hold. */
const LARGEST_OBJECTIVE = 1e7;

/** Up to this many operations the tree is so small that plain branching beats HiGHS's cuts and heuristics. */
const MOST_FOR_PLAIN_BRANCHING = 12;
const PLAIN_BRANCHING = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_allow_restart: false,
  mip_pscost_minreliable: 0,
  mip_allow_cut_separation_at_nodes: false,
  mip_pool_soft_limit: 1,
};

/** The package's types describe its CommonJS build, while its ES build exports the loader itself. */
const loadHighs = highsModule as unknown as typeof highsModule.default;

/** `MIP`: branch and bound by HiGHS, from the schedule of a short `HGA` search. */
export const exactSearch: Search = async (context) => {
  const { warmStarts, shouldStop, secondsLeft } = context;
  const handOverAt = secondsLeft() * (1 - WARM_START_SHARE);
  const { best } = searchBriefly(
    { ...context, shouldStop: () => shouldStop() || secondsLeft() < handOverAt },
    warmStarts,
  );
  context.report(best, { lowerBound: 0, evaluations: 0 });
  return shouldStop() || context.settings.maxGenerations === 1 ? undefined : branchAndBound(context, best);
};

/** Reports each better schedule and the rising bound. Evaluations are nodes. `solution` may miss a pin. */
export async function branchAndBound(context: SearchContext, solution: Solution): Promise<StopReason | undefined> {
  const { problem, settings, shouldStop, secondsLeft, report } = context;
  const highs = await loadHighs();
  const { callbackType, modelStatus } = highs.constants;
  const start = new Decoder(problem).decode(solution);
  const startIsValid = firstMisplaced(problem, start) < 0;
  let best = start;
  let bestCost = startIsValid ? start.cost : Infinity;
  let [bound, evaluations, reportedAt] = [0, 0, Date.now()];
  const formulation = new Formulation(problem, bestCost);
  const { variables } = formulation.model;
  const scale = Math.min(1, LARGEST_OBJECTIVE / (startIsValid ? start.cost : dearestCost(formulation)));
  for (const variable of variables) variable.cost *= scale;

  const consider = (values: Float64Array): void => {
    const found = readSolution(problem, formulation, values);
    if (firstMisplaced(problem, found) < 0 && found.cost < bestCost) [best, bestCost] = [found, found.cost];
  };
  const publish = (scaledBound = 0, nodes: unknown = 0): void => {
    if (Number.isFinite(scaledBound)) bound = Math.max(bound, (scaledBound / scale) * (1 - TOLERANCE));
    evaluations = Math.max(evaluations, Number(nodes));
    reportedAt = Date.now();
    report(best, { lowerBound: Math.min(bound, bestCost), evaluations });
  };

  return highs.withModel({ format: "lp", data: formulation.model.toText() }, (model) => {
    model.options.set({ output_flag: false, mip_rel_gap: 0, mip_feasibility_tolerance: 1e-7 });
    model.options.set({ time_limit: Math.max(0.001, secondsLeft()), random_seed: Math.abs(settings.seed) % 2 ** 31 });
    if (problem.operationCount <= MOST_FOR_PLAIN_BRANCHING) model.options.set(PLAIN_BRANCHING);
    if (startIsValid) model.setSolution({ colValue: variables.map((variable) => variable.valueIn(start)) });
    model.run({
      [callbackType.mipImprovingSolution]({ data }) {
        const before = bestCost;
        if (data.mip_solution) consider(data.mip_solution);
        if (bestCost < before) publish(data.mip_dual_bound, data.mip_node_count);
      },
      [callbackType.mipInterrupt](event) {
        if (shouldStop()) event.interrupt();
        else if (Date.now() - reportedAt >= REPORT_INTERVAL)
          publish(event.data.mip_dual_bound, event.data.mip_node_count);
      },
    });
    const status = model.getModelStatus();
    if (status === modelStatus.optimal) {
      consider(model.getSolution().colValue);
      if (bestCost - model.getObjectiveValue() / scale <= 1e-6 + 10 * TOLERANCE * bestCost) bound = bestCost;
    }
    publish(Number(model.info.get("mip_dual_bound")), model.info.get("mip_node_count"));
    if (bound >= bestCost) return "OPTIMAL";
    if (status === modelStatus.infeasible && bestCost === Infinity) report(best, { isImpossible: true, evaluations });
    // Otherwise HiGHS ended by itself: the pins allow no schedule, or rounding kept it from a proof.
    return shouldStop() || status === modelStatus.timeLimit ? undefined : "STALLED";
  });
}

/** A measure of the objective's size, where no valid schedule gives one. */
function dearestCost({ model }: Formulation): number {
  return model.variables.reduce((sum, { cost }) => sum + cost, 1);
}

/** Only the machines and the order are taken. The decoder then gives exact times. */
function readSolution(problem: Problem, { model, uses, starts }: Formulation, values: Float64Array): TimedSolution {
  const solved = new Map(model.variables.map((variable, column) => [variable, values[column]]));
  const share = (option: number): number => solved.get(uses[option]) ?? 0;
  const options = Int32Array.from(starts, (_, operation) =>
    optionsOf(problem, operation).reduce((one, other) => (share(other) > share(one) ? other : one)),
  );
  const times = Float64Array.from(starts, (variable) => solved.get(variable) ?? 0);
  return new Decoder(problem).decode(solutionByTime(problem, options, times));
}
