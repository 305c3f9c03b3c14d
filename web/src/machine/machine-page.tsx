import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import type { DayPlanFragment, QueuedWorkFragment } from "../api/generated/operations.ts";
import { WithDayPlan } from "../day/day-page.tsx";
import { machineAddress } from "../day/desk-chart.tsx";
import { useAnswer } from "../day/outlook.ts";
import { ReportDialog } from "../day/report-dialog.tsx";
import { ShortList } from "../day/short-list.tsx";
import { useShop } from "../forms/shop.ts";
import { reportHour, useNow } from "../now/now.ts";
import { NowField } from "../now/now-field.tsx";
import { Button } from "../ui/button.tsx";
import { EditorsOnly } from "../ui/editors-only.tsx";
import { PageHead } from "../ui/layout.tsx";
import { Empty, ErrorNotice, Loading, Missing, Notice } from "../ui/states.tsx";
import { useUrlState } from "../ui/url-state.ts";
import { PlanClock } from "../words/clock.ts";
import { describeOrder } from "../words/figures.ts";
import { describeProgress } from "../words/labels.ts";
import { readQueue } from "./queue.ts";
import { type Station, useReporting, WorkCard } from "./work-card.tsx";

const keyOf = ({ job, position }: QueuedWorkFragment): string => `${position} ${job.name}`;

function WorkRow({ station, work }: { station: Station; work: QueuedWorkFragment }): ReactNode {
  const clock = new PlanClock(station.plan);
  const { start, isBusy, error } = useReporting(station, work);
  const notes = [work.name, describeOrder(work.job.productName, work.job.quantity), describeProgress(work)];
  return (
    <li>
      <strong>{work.job.name}</strong>
      <span>{clock.near(work.startHour, station.nowHour)}</span>
      <div className="row spread">
        <span className="muted">{notes.filter(Boolean).join(" · ")}</span>
        <ErrorNotice error={error} clock={clock} />
        <EditorsOnly>
          {work.finished ? (
            <Button
              look="quiet"
              aria-label={`Correct ${work.name} of ${work.job.name}`}
              onClick={() => station.onCorrect(work)}
            >
              Correct
            </Button>
          ) : (
            <Button aria-label={`Start ${work.name} of ${work.job.name}`} busy={isBusy} onClick={start}>
              Start
            </Button>
          )}
        </EditorsOnly>
      </div>
    </li>
  );
}

function MachineView({ plan, machine }: { plan: DayPlanFragment; machine: string }): ReactNode {
  const clock = new PlanClock(plan);
  const now = useNow(plan);
  const [corrected, setCorrected] = useState<QueuedWorkFragment>();
  const question = {
    input: { planId: plan.id, runId: plan.publishedRun?.id, nowHour: now.hour },
    planVersion: plan.version,
  };
  const { data: queue, error } = useAnswer(
    ["queue", question, machine],
    plan.publishedRun ? (signal) => readQueue(question, machine, signal) : undefined,
  );
  if (queue === null) return <Missing thing="machine" />;

  const nowHour = reportHour(now, queue?.nowHour ?? 0);
  const station: Station = { plan, machine, question, nowHour, onCorrect: setCorrected };
  const [next, ...later] = queue?.waiting ?? [];
  const row = (work: QueuedWorkFragment): ReactNode => <WorkRow key={keyOf(work)} station={station} work={work} />;
  return (
    <div className="stack station">
      <PageHead title={machine} parent={{ href: `/day/${plan.id}/machines`, label: "Machines" }}>
        <NowField now={now} hour={nowHour} clock={clock} />
        <Link href={`/day/${plan.id}`}>{plan.name}</Link>
      </PageHead>
      <ErrorNotice error={error} clock={clock} />
      {!plan.publishedRun && (
        <Empty title="No schedule is in force yet">The work appears here once a planner has published one.</Empty>
      )}
      {plan.publishedRun && !queue && !error && <Loading>Loading the work…</Loading>}
      {queue && (
        <>
          {queue.down && (
            <Notice tone="error">This machine is down until {clock.near(queue.down.endHour, nowHour)}.</Notice>
          )}
          {queue.running.map((work) => (
            <WorkCard key={keyOf(work)} station={station} work={work} isFirst />
          ))}
          {next ? (
            <WorkCard key={keyOf(next)} station={station} work={next} isFirst={queue.running.length === 0} />
          ) : (
            <Empty title="Nothing more is planned here">New work appears by itself.</Empty>
          )}
          {later.length > 0 && (
            <ShortList title="After that" rows={later} none="">
              {row}
            </ShortList>
          )}
          {queue.earlier.length > 0 && (
            <ShortList title="Earlier" rows={queue.earlier} none="">
              {row}
            </ShortList>
          )}
        </>
      )}
      {corrected && (
        <ReportDialog
          plan={plan}
          work={{ ...corrected, job: corrected.job.name, operation: corrected.name, machine }}
          nowHour={nowHour}
          onClose={() => setCorrected(undefined)}
        />
      )}
    </div>
  );
}

function MachineList({ plan }: { plan: DayPlanFragment }): ReactNode {
  return (
    <>
      <PageHead title="Machines" parent={{ href: `/day/${plan.id}`, label: plan.name }}>
        Each has a page for its operator, with what is next. Bookmark it on the machine’s tablet.
      </PageHead>
      <ul className="tiles">
        {useShop(plan.id)?.machines.map(({ id, name, factory }) => (
          <li key={id}>
            <Link className="card" href={machineAddress(plan.id, name)}>
              <bdi>{name}</bdi> <small>{factory.name}</small>
            </Link>
          </li>
        ))}
      </ul>
    </>
  );
}

export function MachinePage({ planId }: { planId: string }): ReactNode {
  const [machine] = useUrlState("name");
  return (
    <WithDayPlan id={planId}>
      {(plan) =>
        machine === undefined ? (
          <MachineList plan={plan} />
        ) : (
          <MachineView key={machine} plan={plan} machine={machine} />
        )
      }
    </WithDayPlan>
  );
}
