import type { ReactNode } from "react";
import type { ChartJobFragment, DelaysFragment } from "../api/generated/operations.ts";
import { isAtRisk, LEAST_SPARE_HOURS, stopsOf } from "../schedule/gantt/chart.ts";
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

interface Stop {
  words: string;
  isNews: boolean;
}

/** In hours, and negative for a late job. */
function spareOf({ dueHour, completionHour }: ChartJobFragment): number {
  return (dueHour ?? 0) - completionHour;
}

/** The one cause that a planner would name. Nights are a cause only if there is no other, as nothing can be done about them. */
function mainCause(spent: DelaysFragment, job: ChartJobFragment, stop: Stop | undefined, isWorse: boolean): string {
  if (stop?.isNews && isWorse) return stop.words;
  if (spent.aloneTardinessHours > job.tardinessHours - LEAST_HOURS && job.late)
    return stop?.words ?? "It would be as late with the shop to itself.";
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
  if (stop && job.late && spent.closedHours > longest) return stop.words;
  if (longest >= LEAST_HOURS) return `It waits ${hours(longest)} ${words}.`;
  return spent.closedHours >= LEAST_HOURS
    ? `It waits ${hours(spent.closedHours)} for machines to open.`
    : "Its own steps take all the time that is left.";
}

/** Downtime of a machine that the job is waiting for. Any that the schedule did not know of comes first. */
function stopInTheWay({ schedule, changes }: Outlook, job: string, clock: PlanClock): Stop | undefined {
  const stops: Stop[] = [];
  let ready = schedule.nowHour;
  for (const operation of schedule.operations.filter((each) => each.job.name === job && !each.finished)) {
    const { name } = operation.machine;
    const machine = schedule.machines.find((each) => each.name === name);
    const known = changes.before.machines.nodes.find((each) => each.name === name)?.downtime ?? [];
    for (const { startHour, endHour } of machine ? stopsOf(machine) : []) {
      if (endHour <= ready || startHour >= operation.endHour) continue;
      const when =
        startHour > schedule.nowHour
          ? clock.span(startHour, endHour)
          : `until ${clock.near(endHour, schedule.nowHour)}`;
      const isNews = known.every(
        (each) => Math.abs((clock.either(each.endHour, each.endsAt) ?? 0) - endHour) > LEAST_HOURS,
      );
      stops.push({ words: `${name} is down ${when}.`, isNews });
    }
    ready = Math.max(ready, operation.endHour);
  }
  return stops.find(({ isNews }) => isNews) ?? stops[0];
}

function Risk({ job, outlook, clock }: { job: ChartJobFragment; outlook: Outlook; clock: PlanClock }): ReactNode {
  const follow = useFollow();
  const spent = useOutlookJob(outlook.question, job.name)?.timeSpent;
  const promised = outlook.changes.before.jobs.nodes.find(({ name }) => name === job.name)?.tardinessHours ?? 0;
  const isWorse = job.tardinessHours > promised + LEAST_HOURS;
  const spare = spareOf(job);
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
        {spent && mainCause(spent, job, stopInTheWay(outlook, job.name, clock), isWorse)}
        {isWorse && promised > 0 && ` It was to be ${hours(promised)} late.`}
      </span>
    </li>
  );
}

export function Risks({ outlook, clock }: { outlook: Outlook; clock: PlanClock }): ReactNode {
  const { jobs, operations, nowHour } = outlook.schedule;
  const open = new Set(operations.filter(({ finished }) => !finished).map(({ job }) => job.name));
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
