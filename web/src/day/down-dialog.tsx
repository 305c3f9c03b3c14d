import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { DowntimePartsFragment, PlanHeadFragment } from "../api/generated/operations.ts";
import { Clash, isSame, type Outcome, saveChanges } from "../api/save.ts";
import { machineReader } from "../forms/machine.ts";
import { useShop } from "../forms/shop.ts";
import type { Schedule } from "../schedule/schedule.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { announce } from "../ui/done.tsx";
import { Input, Submit, submitted } from "../ui/fields.tsx";
import { ErrorNotice, Notice } from "../ui/states.tsx";
import { PlanClock } from "../words/clock.ts";
import { hoursOfDowntime } from "../words/opening.ts";
import { setPin } from "./pins.ts";

const USUAL_HOURS = [1, 2, 4, 8, 24];

type Change = (downtime: DowntimePartsFragment[]) => DowntimePartsFragment[];

/** Adding or removing one stretch holds whatever others have done to the list, so a clash only means trying again. */
async function changeDowntime(machineId: string, change: Change): Promise<Outcome> {
  const read = machineReader(machineId);
  const { downtime } = (await read()).values;
  return saveChanges(read, { downtime }, { downtime: change(downtime) }).catch((error) =>
    error instanceof Clash ? changeDowntime(machineId, change) : Promise.reject(error),
  );
}

interface DownDialogProps {
  plan: PlanHeadFragment;
  machine: string;
  schedule: Schedule;
  nowHour: number;
  onClose(): void;
}

export function DownDialog({ plan, machine, schedule, nowHour, onClose }: DownDialogProps): ReactNode {
  const clock = new PlanClock(plan);
  const machineId = useShop(plan.id)?.machines.find(({ name }) => name === machine)?.id;
  const [from, setFrom] = useState(clock.fieldValue(nowHour));
  const [until, setUntil] = useState("");
  const [startHour, endHour] = [clock.hourIn(from) ?? nowHour, clock.hourIn(until) ?? -Infinity];
  const stopped = schedule.machines
    .find(({ name }) => name === machine)
    ?.downtime.find((each) => each.startHour <= nowHour && nowHour < each.endHour);
  const held = schedule.operations.filter(
    (each) =>
      each.machine.name === machine &&
      each.pinned &&
      !each.started &&
      each.startHour < endHour &&
      each.endHour > startHour,
  );

  function stretchOf(start: number, end: number): DowntimePartsFragment {
    const [[startHour, startsAt], [endHour, endsAt]] = [clock.twin(start), clock.twin(end)];
    return { startHour, startsAt, endHour, endsAt };
  }

  async function markDown(id: string): Promise<void> {
    const stretch = stretchOf(startHour, endHour);
    const undoes: (() => Promise<unknown>)[] = [];
    async function undo(): Promise<void> {
      for (const step of undoes.toReversed()) await step();
    }
    try {
      // The plan would refuse downtime under a pin.
      for (const { job, name } of held)
        undoes.push((await setPin(plan.id, { job: job.name, operation: name }, null)).undo);
      const { warnings } = await changeDowntime(id, (list) => [...list, stretch]);
      undoes.push(() =>
        changeDowntime(id, (list) =>
          list.filter((each) => !isSame(hoursOfDowntime(each, clock), hoursOfDowntime(stretch, clock))),
        ),
      );
      await announce({ text: `${machine} is down, ${clock.span(startHour, endHour)}.`, warnings, clock, undo });
    } catch (error) {
      await undo();
      throw error;
    }
  }

  async function markBack(id: string): Promise<void> {
    const { warnings } = await changeDowntime(id, (list) => {
      const ended = list.flatMap((each) => {
        const [start, end] = hoursOfDowntime(each, clock);
        if (start > nowHour || end <= nowHour) return each;
        return start < nowHour ? stretchOf(start, nowHour) : [];
      });
      if (isSame(ended, list)) throw new Error("Its whole factory is down. Change that in the plan, under Factories.");
      return ended;
    });
    await announce({ text: `${machine} is running again. Re-plan to make use of it.`, warnings, clock });
  }

  const saving = useMutation({ mutationFn: (save: typeof markDown) => save(machineId as string), onSuccess: onClose });
  const isBusy = saving.isPending || !machineId;
  return (
    <Dialog title={`Mark ${machine} down`} onClose={onClose}>
      <form className="card-body" onSubmit={submitted(() => isBusy || saving.mutate(markDown))}>
        {stopped && (
          <div className="row spread">
            <span>It is down until {clock.near(stopped.endHour, nowHour)}.</span>
            <Button busy={isBusy} onClick={() => saving.mutate(markBack)}>
              It is running again
            </Button>
          </div>
        )}
        <div className="field-pair">
          <Input
            label="From"
            type={clock.fieldType}
            required
            value={from}
            onChange={({ target }) => setFrom(target.value)}
          />
          <Input
            label="Until"
            type={clock.fieldType}
            required
            value={until}
            onChange={({ target }) => setUntil(target.value)}
          />
        </div>
        <div className="row wrap">
          <span className="muted">For</span>
          {USUAL_HOURS.map((length) => (
            <Button key={length} onClick={() => setUntil(clock.fieldValue(startHour + length))}>
              {length} h
            </Button>
          ))}
        </div>
        {held.length > 0 && (
          <Notice tone="warning">
            This unpins {held.map(({ job, name }) => `${name} of ${job.name}`).join(", ")}.
          </Notice>
        )}
        <ErrorNotice error={saving.error} clock={clock} />
        <Submit busy={isBusy}>Mark it down</Submit>
      </form>
    </Dialog>
  );
}
