import { machinesOf } from "../plan/document/lists.ts";
import type { GivenPlan } from "../plan/document/plan.ts";
import { InputError } from "../plan/faults/fault.ts";
import { quote } from "../plan/faults/nearest-name.ts";
import type { ExtraCapacity, ExtraOpenTime } from "../plan/scenario/extra-capacity.ts";

/** A moment as it is typed: an hour, or a date and time. */
export function momentOf(text: string): { hour?: number; dateTime?: string } {
  return /^-?\d*\.?\d+$/.test(text) ? { hour: Number(text) } : { dateTime: text.replace(" ", "T") };
}

export function extraCapacityOf(
  plan: GivenPlan,
  flags: { extraOpen?: string[]; extraMachine?: string[] },
): ExtraCapacity {
  return {
    extraOpenTime: flags.extraOpen?.map((text) => openTimeOf(plan, text)),
    extraMachines: flags.extraMachine?.map((like) => ({ like })),
  };
}

/** A name that both a machine and a work centre have means the machine. */
function openTimeOf(plan: GivenPlan, text: string): ExtraOpenTime {
  const [, name, from, to] = /^(.+)=([^=]+?)\.\.([^=]+)$/.exec(text) ?? [];
  if (name === undefined) {
    const message = `Write ${quote(text)} as NAME=FROM..TO, such as "Lathe=2027-03-06T06:00..2027-03-06T14:00" or "Lathe=120..128".`;
    throw new InputError([{ code: "INVALID_VALUE", path: ["--extra-open"], message }]);
  }
  const machines = machinesOf(plan);
  const isCentre =
    machines.every((machine) => machine.name !== name) && machines.some(({ workCentre }) => workCentre === name);
  const [start, end] = [from, to].map((moment) => momentOf(moment.trim()));
  const times = { startHour: start.hour, startsAt: start.dateTime, endHour: end.hour, endsAt: end.dateTime };
  return { [isCentre ? "workCentre" : "machine"]: name, ...times };
}
