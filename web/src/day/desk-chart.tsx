import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useMemo, useState } from "react";
import type { DayPlanFragment, MoveRowFragment } from "../api/generated/operations.ts";
import { useCanEdit } from "../api/viewer.ts";
import { type Now, reportHour } from "../now/now.ts";
import { type Bar, barId, layOut } from "../schedule/gantt/chart.ts";
import { type Desk, DeskContext } from "../schedule/gantt/desk.ts";
import { isMovable, pickUp } from "../schedule/gantt/moving.ts";
import { GanttCard } from "../schedule/gantt-card.tsx";
import { JobResults } from "../schedule/job-results.tsx";
import { Button } from "../ui/button.tsx";
import { announce } from "../ui/done.tsx";
import { IconButton } from "../ui/icon.tsx";
import { ErrorNotice } from "../ui/states.tsx";
import { PlanClock } from "../words/clock.ts";
import { describeProgress } from "../words/labels.ts";
import { DownDialog } from "./down-dialog.tsx";
import { MovePanel } from "./move-panel.tsx";
import type { Outlook } from "./outlook.ts";
import { setPin } from "./pins.ts";
import { type PlannedWork, ReportDialog } from "./report-dialog.tsx";
import { useMove } from "./use-move.ts";

interface DeskChartProps {
  plan: DayPlanFragment;
  outlook: Outlook;
  now: Now;
  /** Of a proposal. The other bars are dimmed. */
  moves?: MoveRowFragment[];
  onReplan(): void;
  onSetCap(): void;
}

export function machineAddress(planId: string, machine: string): string {
  return `/day/${planId}/machines?${new URLSearchParams({ name: machine })}`;
}

/** The chart, with all that a planner does on it. */
export function DeskChart({ plan, outlook, now, moves, onReplan, onSetCap }: DeskChartProps): ReactNode {
  const canEdit = useCanEdit();
  const clock = new PlanClock(plan);
  const moving = useMove(plan.id, outlook.question, clock);
  const { schedule } = moving.outlook ?? outlook;
  const nowHour = reportHour(now, schedule.nowHour);
  const chart = useMemo(() => layOut(schedule), [schedule]);
  const marked = useMemo(
    () =>
      moves?.length ? new Set(moves.map(({ operation }) => barId(operation.job.name, operation.position))) : undefined,
    [moves],
  );
  const [down, setDown] = useState<string>();
  const [reported, setReported] = useState<PlannedWork>();
  const unpinning = useMutation({
    async mutationFn({ job, operation }: Bar) {
      const deed = await setPin(plan.id, { job: job.name, operation: operation.name }, null);
      await announce({ text: `${operation.name} of ${job.name} is no longer pinned.`, clock, ...deed });
    },
  });

  function stepActions(bar: Bar): ReactNode {
    const { operation, endHour } = bar;
    const work = { ...pickUp(bar), endHour };
    const link = (text: string, onClick: () => void): ReactNode => (
      <Button look="link" aria-label={`${text} ${operation.name}`} onClick={onClick}>
        {text}
      </Button>
    );
    return (
      <div className="row">
        {operation.started && <span className="muted">{describeProgress(operation)}</span>}
        {canEdit && link("Report", () => setReported(work))}
        {canEdit && isMovable(bar) && link("Move", () => moving.onMove(pickUp(bar)))}
        {canEdit && operation.pinned && !operation.started && link("Unpin", () => unpinning.mutate(bar))}
        {unpinning.variables?.id === bar.id && <ErrorNotice error={unpinning.error} />}
      </div>
    );
  }

  const desk: Desk = {
    mover: canEdit ? moving : undefined,
    marked: moving.move ? undefined : marked,
    machineAddress: (machine) => machineAddress(plan.id, machine),
    machineActions: (machine) =>
      canEdit && <IconButton icon="stop" label={`Mark ${machine} down`} onClick={() => setDown(machine)} />,
    stepActions,
    energyActions: canEdit && (
      <Button look="link" onClick={onSetCap}>
        Set a cap
      </Button>
    ),
    panel: moving.move && (
      <MovePanel
        moving={moving}
        move={moving.move}
        clock={clock}
        capKg={plan.publishedRun?.whatIfs.carbonCapKg ?? null}
        onPinned={onReplan}
      />
    ),
  };
  return (
    <>
      <DeskContext value={desk}>
        <GanttCard chart={chart} />
      </DeskContext>
      <JobResults chart={chart} />
      {down !== undefined && (
        <DownDialog
          plan={plan}
          machine={down}
          schedule={outlook.schedule}
          nowHour={nowHour}
          onClose={() => setDown(undefined)}
        />
      )}
      {reported && (
        <ReportDialog plan={plan} work={reported} nowHour={nowHour} onClose={() => setReported(undefined)} />
      )}
    </>
  );
}
