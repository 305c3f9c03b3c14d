import { InputError } from "../../plan/faults/fault.ts";
import type { Draft } from "../../plan/validation/draft.ts";
import { measure, type PlanSize, sizeFault } from "../../plan/validation/size.ts";
import { HeavyWork } from "../../threads/heavy-work.ts";
import type { PrismaClient } from "../generated/client.ts";

/** How the stored plans are reached. */
export interface PlanAccess {
  prisma: PrismaClient;
  /** Throw `HeavyWork` rather than handle a large plan, or a large part of one. */
  isLightOnly?: boolean;
}

export const NO_SIZE: PlanSize = measure({});

/** Reading, checking and storing a plan of this weight takes some tens of milliseconds at a time. */
export const MOST_LIGHT_WEIGHT = 1500;

/** Each kind counts by the time that it takes, beside an operation. */
function weightOf(size: PlanSize): number {
  const { machines, operations, options, closures, machineDowntime, changeovers, seriesValues } = size;
  return operations + machines + (options + machineDowntime + changeovers) / 4 + closures / 20 + seriesValues / 100;
}

/** A plan whose size is not known counts as large. */
export function requireLight({ isLightOnly }: PlanAccess, size: PlanSize | null): void {
  if (isLightOnly && (!size || weightOf(size) > MOST_LIGHT_WEIGHT)) throw new HeavyWork();
}

export function storedSize(head: { size: unknown }): PlanSize | null {
  return head.size as PlanSize | null;
}

export function combined(size: PlanSize, sign: 1 | -1, other: PlanSize): PlanSize {
  const kinds = Object.keys(NO_SIZE) as (keyof PlanSize)[];
  return Object.fromEntries(kinds.map((kind) => [kind, size[kind] + sign * other[kind]])) as PlanSize;
}

/** It only counts, so it can come before the plan is checked. */
export function checkSize(plan: object): void {
  const fault = sizeFault(plan as Draft, true);
  if (fault) throw new InputError([fault]);
}
