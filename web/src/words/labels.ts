import type {
  Algorithm,
  CostPartsFragment,
  DecisionReason,
  EnergySource,
  FactoryKind,
  RunStatus,
  RunWhatIfsFragment,
  StopReason,
} from "../api/generated/operations.ts";
import { counted, figure } from "./figures.ts";

/** From the cleanest to the dirtiest, which is the order of the legend. */
export const ENERGY_SOURCES: Record<EnergySource, string> = {
  WIND: "Wind",
  SOLAR: "Solar",
  GRID: "Grid",
  GAS: "Gas",
  COAL_AND_GAS: "Coal and gas",
  COAL: "Coal",
};

export const FACTORY_KINDS: Record<FactoryKind, string> = { IN_HOUSE: "In-house", SUBCONTRACTOR: "Subcontractor" };

export const ALGORITHMS: Record<Algorithm, string> = {
  HGA: "Hybrid genetic",
  MIP: "Exact model",
  PAPER_HGA: "Published hybrid GA",
  PAPER_GA: "Published plain GA",
};

export const STATUSES: Record<RunStatus, string> = {
  QUEUED: "Waiting",
  RUNNING: "Searching",
  COMPLETED: "Completed",
  CANCELLED: "Cancelled",
  FAILED: "Failed",
};

export const STOP_REASONS: Record<StopReason, string> = {
  OPTIMAL: "proven optimal",
  GAP_REACHED: "target gap reached",
  GENERATION_LIMIT: "generation limit reached",
  TIME_LIMIT: "time was up",
  STALLED: "no further gain",
  CANCELLED: "cancelled",
};

export const REASONS: Record<DecisionReason, string> = {
  AVOIDS_LATENESS: "Avoids lateness",
  CHEAPER: "Cheaper hours",
  LOWER_CARBON_COST: "Less carbon tax",
  SAVES_TRANSPORT: "Saves transport",
  FINISHES_SOONER: "Finishes sooner",
  CHEAPER_ELECTRICITY: "Cheaper electricity",
  KEEPS_CARBON_CAP: "Keeps the carbon cap",
  NO_DIFFERENCE: "No difference",
  TOO_CLOSE_TO_CALL: "Too close to call",
  AVOIDS_MOVES: "Keeps work in place",
  ALTERNATIVE_IS_CHEAPER: "Could be improved",
  NO_IN_HOUSE_MACHINE: "No in-house machine",
  NO_SUBCONTRACTOR: "No subcontractor",
  EXCLUDED: "Left out by a what-if",
  PINNED: "Pinned",
  STARTED: "Already started",
  NO_ALTERNATIVE_FOUND: "No alternative found",
  RULES_BROKEN: "Breaks rules",
};

type CostPart = Exclude<keyof CostPartsFragment, "total">;

const COST_LABELS: Record<CostPart, string> = {
  machine: "Machine hours",
  energy: "Electricity",
  tardiness: "Late penalties",
  carbon: "Carbon tax",
  transport: "Transport",
  makespan: "Makespan charge",
};

export const COST_PARTS = Object.entries(COST_LABELS) as [part: CostPart, label: string][];

export function isUnfinished({ status }: { status: RunStatus }): boolean {
  return status === "QUEUED" || status === "RUNNING";
}

/** How a run differs from its plan, a phrase each. */
export function describeWhatIfs(whatIfs: RunWhatIfsFragment): string[] {
  const phrase = (opening: string, names: string[], noun: string, plural?: string): string | false =>
    names.length > 0 && `${opening} ${names.length === 1 ? names[0] : counted(names.length, noun, plural)}`;
  const opened = whatIfs.extraOpenTime.map(({ machine, workCentre }) => machine ?? workCentre ?? "");
  return [
    whatIfs.carbonTaxPerTonne !== null && `Tax ${figure(whatIfs.carbonTaxPerTonne)} a tonne`,
    whatIfs.carbonCapKg !== null && `Cap ${figure(whatIfs.carbonCapKg)} kg`,
    !whatIfs.allowOutsourcing && "No outsourcing",
    phrase("Without", whatIfs.excludedFactories, "factory", "factories"),
    phrase("Without", whatIfs.excludedMachines, "machine"),
    phrase("Extra time on", [...new Set(opened)], "place"),
    phrase(
      "One more of",
      whatIfs.extraMachines.map(({ like }) => like),
      "machine",
    ),
    (whatIfs.nowAt ?? whatIfs.nowHour) !== null && "Re-plan",
  ].filter((words) => words !== false);
}

/** Empty for work that has not started. */
export function describeProgress({
  started,
  finished,
  reported,
}: Record<"started" | "finished" | "reported", boolean>): string {
  if (!started) return "";
  if (reported) return finished ? "Done" : "Running";
  return finished ? "Taken as done" : "Taken as running";
}

/** An edit judges lateness without the work that is only taken as done, so the day's page is the better judge of that. */
export function besidesLateness<Warning extends { code?: string; message: string }>(
  warnings: Warning[] = [],
): Warning[] {
  return warnings.filter(({ code }) => code !== "ALWAYS_LATE");
}
