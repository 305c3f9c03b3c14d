import { createHash } from "node:crypto";
import type { FieldRef } from "@pothos/core";
import type { Schedule } from "../../plan/document/schedule.ts";
import { hasEnded } from "../../runs/run.ts";
import type { ObjectFields, Types } from "../core/builder.ts";
import { globalId } from "../core/ids.ts";
import type { ScheduleValue } from "./view.ts";

export function digestOf(content: unknown): string {
  return createHash("sha256").update(JSON.stringify(content)).digest("hex").slice(0, 20);
}

const keys = new WeakMap<ScheduleValue, string>();
const digests = new WeakMap<Schedule, string>();

/**
 * The same on every server for the same content, and new for any other. It begins with the id of the run or sweep that
 * keeps the schedule. While a run goes on, its bound rises under one version, and its reasons are only the quick ones.
 */
export function keyOfSchedule(value: ScheduleValue): string {
  const key = keys.get(value) ?? makeKey(value);
  keys.set(value, key);
  return key;
}

function makeKey({ run, version, keptBy, schedule, scenario, planId }: ScheduleValue): string {
  if (run) return hasEnded(run) ? `${run.id}_${version}` : `${run.id}_${version}_${digestOf([schedule.lowerBound])}`;
  const digest =
    digests.get(schedule) ?? digestOf([schedule, keptBy ? scenario.plan.carbonTaxPerTonne : [scenario, planId]]);
  digests.set(schedule, digest);
  return keptBy ? `${keptBy}_${digest}` : digest;
}

/** `placeOf` tells it from the others of its type in the same schedule. */
export function partIdField<Parent extends { within: ScheduleValue }>(
  t: ObjectFields<Parent>,
  typeName: string,
  placeOf: (part: Parent) => number | string | undefined,
): FieldRef<Types, unknown> {
  return t.id({
    description: "For a client's cache. It is new whenever its schedule's is. `node` cannot fetch it.",
    resolve: (part) => globalId(typeName, `${keyOfSchedule(part.within)}_${placeOf(part)}`),
  });
}
