import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { ChartTripFragment } from "../api/generated/operations.ts";
import { useFollow } from "../schedule/job-results.tsx";
import type { Schedule } from "../schedule/schedule.ts";
import { Button } from "../ui/button.tsx";
import { announce } from "../ui/done.tsx";
import { EditorsOnly } from "../ui/editors-only.tsx";
import { ErrorNotice } from "../ui/states.tsx";
import type { PlanClock } from "../words/clock.ts";
import { reportDeparture } from "./reports.ts";
import { ShortList } from "./short-list.tsx";

function errandOf({ from, to }: ChartTripFragment): string {
  if (from.kind === "IN_HOUSE") return `Send to ${to.name}`;
  return `Collect from ${from.name}${to.kind === "IN_HOUSE" ? "" : `, for ${to.name}`}`;
}

interface TripsTodayProps {
  planId: string;
  schedule: Schedule;
  reportHour: number;
  clock: PlanClock;
}

/** Those that are still to leave come first. */
export function TripsToday({ planId, schedule: { trips, nowHour }, reportHour, clock }: TripsTodayProps): ReactNode {
  const leaving = useMutation({
    mutationFn: async ({ job, to }: ChartTripFragment) =>
      announce({
        text: `${job.name} has left for ${to.name}.`,
        clock,
        ...(await reportDeparture(planId, job.name, to.name, reportHour)),
      }),
  });
  const follow = useFollow();
  const [from, until] = clock.dayOf(nowHour);
  const inOrder = trips.toSorted((one, other) => one.departureHour - other.departureHour);
  const today = inOrder.filter(({ departureHour }) => departureHour >= from && departureHour < until);
  const isPast = ({ departureHour }: ChartTripFragment): boolean => departureHour < nowHour;
  const next = inOrder.find(({ departureHour }) => departureHour >= until);
  return (
    <ShortList
      title={clock.origin ? "Send and collect today" : "Send and collect within 24 hours"}
      rows={[...today.filter((trip) => !isPast(trip)), ...today.filter(isPast)]}
      none={next ? `Nothing. The next is ${next.job.name}, ${clock.moment(next.departureHour)}.` : "Nothing."}
    >
      {(trip) => (
        <li key={`${trip.job.name} ${trip.departureHour} ${trip.to.name}`}>
          <Button look="link" onClick={() => follow(trip.job.name)}>
            {trip.job.name}
          </Button>
          <span className={isPast(trip) ? "muted" : undefined}>{clock.near(trip.departureHour, nowHour)}</span>
          <span>
            {errandOf(trip)}
            <span className="muted">
              {isPast(trip) ? ", taken as gone" : ""}, to arrive {clock.near(trip.arrivalHour, nowHour)}
            </span>
            {!isPast(trip) && (trip.previousOperation?.finished ?? true) && (
              <EditorsOnly>
                {" "}
                <Button
                  look="link"
                  aria-label={`${trip.job.name} has left`}
                  busy={leaving.isPending}
                  onClick={() => leaving.mutate(trip)}
                >
                  It has left
                </Button>
                {leaving.variables?.job.name === trip.job.name && <ErrorNotice error={leaving.error} clock={clock} />}
              </EditorsOnly>
            )}
          </span>
        </li>
      )}
    </ShortList>
  );
}
