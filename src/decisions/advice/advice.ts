import type { Cost } from "../../plan/document/schedule.ts";

/** What a schedule says about the shop, as it is stored with a run. Things are given by name. */
export interface Advice {
  /** Those on which time is worth something, the most valuable first. */
  machines: CapacityValue[];
  workCentres: CapacityValue[];
  /** In the plan's order. */
  subcontractors: SubcontractorWorth[];
}

export const NO_ADVICE: Advice = { machines: [], workCentres: [], subcontractors: [] };

/** An estimate of what one more open hour of a machine, or of one machine of a work centre, would save. */
export interface CapacityValue {
  name: string;
  /** The mean over its open hours, from now to the schedule's end. */
  valuePerHour: number;
  /** The most valuable first. */
  days: DayValue[];
}

export interface DayValue {
  startHour: number;
  endHour: number;
  valuePerHour: number;
}

/** The best schedule found that does without a subcontractor wherever that is possible. */
export interface SubcontractorWorth {
  name: string;
  /** Its work in the schedule that has not started, and the part of that which can be done nowhere else. */
  operationCount: number;
  soleSourceCount: number;
  /** Absent if none of its work can go elsewhere, or no valid schedule was found. Differences are its figure minus the schedule's. */
  without?: { costDifference: Cost; carbonKgDifference: number; leastDifference?: number; searched: boolean };
}
