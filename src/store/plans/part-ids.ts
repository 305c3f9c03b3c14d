import type { Scenario } from "../../plan/scenario/scenario.ts";
import type { StoredPlan } from "./rows-to-plan.ts";

/**
 * The id that each name stood for at one moment. A run keeps them, so that it knows its parts after a renaming.
 * An operation's key has its job's name and its own.
 */
export type PartIds = [id: string, ...key: PartKey][];
export type PartKey =
  [kind: "factory" | "machine" | "job", name: string] | [kind: "operation", job: string, name: string];

/** A scenario as a run stores it. */
export interface FrozenScenario extends Scenario {
  partIds?: PartIds;
  /** The plan's, when it was frozen. */
  rolledHours?: number;
}

/** A stored plan at one moment. */
export interface PlanState extends Pick<StoredPlan, "plan" | "rolledHours" | "version"> {
  partIds: PartIds;
}

export function stateOf(stored: StoredPlan): PlanState {
  const { plan, rolledHours, version } = stored;
  return { plan, rolledHours, version, partIds: partIdsOf(stored) };
}

function partIdsOf({ plan, ids }: StoredPlan): PartIds {
  const entry = (part: object, ...key: PartKey): PartIds[number] => [ids.get(part) as string, ...key];
  return [
    ...plan.factories.flatMap((factory) => [
      entry(factory, "factory", factory.name),
      ...factory.machines.map((machine) => entry(machine, "machine", machine.name)),
    ]),
    ...plan.jobs.flatMap((job) => [
      entry(job, "job", job.name),
      ...job.operations.map((operation) => entry(operation, "operation", job.name, operation.name)),
    ]),
  ];
}

const indexes = new WeakMap<PartIds, Map<string, string>>();

export function idOfPart(partIds: PartIds | undefined, ...key: PartKey): string | undefined {
  if (!partIds) return undefined;
  let index = indexes.get(partIds);
  if (!index) {
    index = new Map(partIds.map(([id, ...each]) => [JSON.stringify(each), id]));
    indexes.set(partIds, index);
  }
  return index.get(JSON.stringify(key));
}
