import type { ReactNode } from "react";
import type { ChartJobFragment, DelaysFragment } from "../api/generated/operations.ts";
import { isAtRisk, LEAST_SPARE_HOURS } from "../schedule/gantt/chart.ts";
import { useFollow } from "../schedule/job-results.tsx";
import { Lateness } from "../ui/badges.tsx";
import { Button } from "../ui/button.tsx";
import type { PlanClock } from "../words/clock.ts";
import { hours } from "../words/figures.ts";
import type { Outlook } from "./outlook.ts";
import { ShortList } from "./short-list.tsx";
import { useOutlookJob } from "./use-outlook-job.ts";

const LEAST_HOURS = 0.05;
const MOST_NAMED = 2;

/** The one cause that a planner would name. Nights are a cause only if there is no other, as nothing can be done about them. */
function mainCause(spent: DelaysFragment, job: ChartJobFragment, down: string | undefined): string {
  if (down) return down;
  if (spent.aloneTardinessHours > job.tardinessHours - LEAST_HOURS && job.late)
    return "It would be as late with the shop to itself.";
  const [queue] = spent.queues;
  const ahead = queue?.behind.map((each) => each.job.name) ?? [];
  const names = ahead.slice(0, MOST_NAMED).join(", ") + (ahead.length > MOST_NAMED ? " and others" : "");
  const causes: [number, string][] = [
    [queue?.hours ?? 0, `at ${queue?.machine.name}, behind ${names}`],
    [spent.changeoverHours, "for changeovers"],
    [spent.electricityHours, "for cheaper or cleaner electricity"],
    [spent.heldHours, "for its planned or pinned start"],
  ];
  const [[longest, words]] = causes.sort(([one], [other]) => other - one);
  if (longest >= LEAST_HOURS) return `It waits ${hours(longest)} ${words}.`;
  return spent.closedHours >= LEAST_HOURS
    ? `It waits ${hours(spent.closedHours)} for machines to open.`
    : "Its own steps take all the time that is left.";
}

/** Downtime that the schedule did not know of, on a machine that the job is waiting for. */
function downtimeInTheWay({ schedule, changes }: Outlook, job: string, clock: PlanClock): string | undefined {
  let ready = schedule.nowHour;
  for (const {
    machine: { name },
    endHour,
    finished,
  } of schedule.operations.filter((each) => each.job.name === job)) {
    const { downtime = [] } = schedule.machines.find((machine) => machine.name === name) ?? {};
    const known = changes.before.machines.nodes.find((machine) => machine.name === name)?.downtime ?? [];
    const news = downtime.filter(
      (each) =>
        !known.some(
          ({ endHour, endsAt }) => Math.abs((clock.either(endHour, endsAt) ?? 0) - each.endHour) < LEAST_HOURS,
        ),
    );
    const stop = !finished && news.find((each) => each.endHour > ready && each.startHour < endHour);
    if (stop) return `${name} is down until ${clock.near(stop.endHour, schedule.nowHour)}.`;
    ready = Math.max(ready, endHour);
  }
  return undefined;
}

function Risk({ job, outlook, clock }: { job: ChartJobFragment; outlook: Outlook; clock: PlanClock }): ReactNode {
  const follow = useFollow();
  const spent = useOutlookJob(outlook.question, job.name)?.timeSpent;
  const promised = outlook.changes.before.jobs.nodes.find(({ name }) => name === job.name)?.tardinessHours ?? 0;
  const isWorse = job.tardinessHours > promised + LEAST_HOURS;
  const spare = (job.dueHour ?? 0) - job.completionHour;
  return (
    <li>
      <Button look="link" onClick={() => follow(job.name)}>
        {job.name}
      </Button>
      {job.late ? (
        <Lateness job={job} />
      ) : (
        <span className="at-risk">{spare < 1 / 60 ? "No time" : hours(spare)} to spare</span>
      )}
      <span className="muted" title={spent?.explanation}>
        {spent && mainCause(spent, job, isWorse ? downtimeInTheWay(outlook, job.name, clock) : undefined)}
        {isWorse && promised > 0 && ` It was to be ${hours(promised)} late.`}
      </span>
    </li>
  );
}

export function Risks({ outlook, clock }: { outlook: Outlook; clock: PlanClock }): ReactNode {
  const { jobs, operations, nowHour } = outlook.schedule;
  const open = new Set(operations.filter(({ finished }) => !finished).map(({ job }) => job.name));
  const spareOf = ({ dueHour, completionHour }: ChartJobFragment): number => (dueHour ?? 0) - completionHour;
  const rows = jobs
    .filter((job) => (job.late || isAtRisk(job)) && (job.completionHour > nowHour || open.has(job.name)))
    .sort((one, other) => spareOf(one) - spareOf(other));
  return (
    <ShortList
      title="Late or at risk"
      rows={rows}
      none={`Nothing. Every open job has at least ${LEAST_SPARE_HOURS} hours to spare.`}
    >
      {(job) => <Risk key={job.name} job={job} outlook={outlook} clock={clock} />}
    </ShortList>
  );
}
