import { LRUCache } from "lru-cache";
import { groupBy } from "../../plan/document/lists.ts";
import type { Downtime, GivenPlan } from "../../plan/document/plan.ts";
import { downtimeOf } from "../../plan/time/calendar.ts";
import { toHours } from "../../plan/time/clock.ts";
import { mergeStretches } from "../../plan/time/stretch.ts";
import type { Transaction } from "../database.ts";
import type { Plan as PlanRow } from "../generated/client.ts";
import { fromColumns, type WithNulls } from "./nulls.ts";
import { type RowChanges, touched } from "./row-changes.ts";
import { clockOfHead } from "./rows-to-plan.ts";

/**
 * A shop may list thousands of stretches of downtime, which an edit must allow for and seldom changes. So a slice has
 * only that of the machine or factory that it edits. The rest is kept here, and added when times are worked out.
 */

interface Owner {
  id: string;
  name: string;
  isMachine: boolean;
  stamp: string | null;
}

/** In stretches. */
const CACHE_SIZE = 300_000;
/** Between two statements the thread is free for others. */
const OWNERS_A_STATEMENT = 10;

const cache = new LRUCache<string, Downtime[]>({ maxSize: CACHE_SIZE, sizeCalculation: ({ length }) => length + 1 });

/** Returns what adds the downtime of all but `readOwnerId` to a slice of the locked plan. */
export async function unreadDowntime(
  transaction: Transaction,
  head: PlanRow,
  readOwnerId: string | undefined,
): Promise<(slice: GivenPlan) => GivenPlan> {
  const all = await transaction.$queryRaw<Owner[]>`
    SELECT id, name, TRUE AS "isMachine", downtime_stamp AS stamp FROM machines owner
    WHERE plan_id = ${head.id}::uuid AND (SELECT TRUE FROM downtime WHERE machine_id = owner.id ORDER BY position LIMIT 1)
    UNION ALL
    SELECT id, name, FALSE, downtime_stamp FROM factories owner
    WHERE plan_id = ${head.id}::uuid AND (SELECT TRUE FROM downtime WHERE factory_id = owner.id ORDER BY position LIMIT 1)`;
  const owners = all.filter(({ id }) => id !== readOwnerId);
  const keyOf = ({ id, stamp }: Owner): string => `${id} ${stamp} ${head.startsAt} ${head.timeZone}`;
  const found = new Map(owners.map((owner) => [owner, cache.get(keyOf(owner))]));
  const missing = owners.filter((owner) => !found.get(owner));
  while (missing.length > 0) {
    const batch = missing.splice(0, OWNERS_A_STATEMENT);
    for (const [index, downtime] of (await readInHours(transaction, head, batch)).entries()) {
      found.set(batch[index], downtime);
      cache.set(keyOf(batch[index]), downtime);
    }
  }

  const byName = new Map([...found].map(([{ name, isMachine }, downtime]) => [`${isMachine} ${name}`, downtime]));
  const completed = <Part extends { name: string }>(part: Part, isMachine: boolean): Part => {
    const downtime = byName.get(`${isMachine} ${part.name}`);
    return downtime ? { ...part, downtime } : part;
  };
  return (slice) => ({
    ...slice,
    factories: slice.factories.map((factory) => ({
      ...completed(factory, false),
      machines: factory.machines.map((machine) => completed(machine, true)),
    })),
  });
}

/** For each owner. */
async function readInHours(transaction: Transaction, head: PlanRow, owners: Owner[]): Promise<Downtime[][]> {
  const ids = owners.map(({ id }) => id);
  const rows = await transaction.$queryRaw<(WithNulls<Downtime> & { ownerId: string })[]>`
    SELECT coalesce(machine_id, factory_id) AS "ownerId", start_hour AS "startHour", end_hour AS "endHour",
           starts_at AS "startsAt", ends_at AS "endsAt"
    FROM downtime WHERE machine_id = ANY(${ids}::uuid[]) OR factory_id = ANY(${ids}::uuid[])`;
  const clock = clockOfHead(head);
  const byOwner = groupBy(rows, ({ ownerId }) => ownerId);
  return ids.map((id) => {
    const stretches = downtimeOf({ downtime: byOwner.get(id)?.map((row) => fromColumns("downtime", row)) }, clock);
    return mergeStretches(stretches).map(({ start, end }) => ({ startHour: toHours(start), endHour: toHours(end) }));
  });
}

/** Keeps every process from using what it has cached of the downtime that an edit changes. */
export async function stampDowntime(transaction: Transaction, { downtime }: RowChanges): Promise<void> {
  const ids = [...new Set(touched(downtime).map(({ machineId, factoryId }) => machineId ?? factoryId))];
  if (ids.length === 0) return;
  await transaction.$executeRaw`
    WITH stamped AS (UPDATE factories SET downtime_stamp = gen_random_uuid() WHERE id = ANY(${ids}::uuid[]))
    UPDATE machines SET downtime_stamp = gen_random_uuid() WHERE id = ANY(${ids}::uuid[])`;
}
