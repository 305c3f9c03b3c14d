import type { ReactNode } from "react";
import type { OfferedFragment, QuoteJobQuery } from "../api/generated/operations.ts";
import { Lateness } from "../ui/badges.tsx";
import { Button } from "../ui/button.tsx";
import type { PlanClock } from "../words/clock.ts";
import { kilograms, money } from "../words/figures.ts";

export type Quote = NonNullable<QuoteJobQuery["result"]["quote"]>;

interface OffersProps {
  quote: Quote;
  clock: PlanClock;
  hasDue: boolean;
  isBusy: boolean;
  onAccept(offer: OfferedFragment): void;
}

export function Offers({
  quote: { best, inHouse, inHouseObstacles },
  clock,
  hasDue,
  isBusy,
  onAccept,
}: OffersProps): ReactNode {
  const offers = best.outsourced && inHouse ? [best, inHouse] : [best];
  return (
    <div className="offers">
      {offers.map((offer) => {
        const title = offer.outsourced ? "With a subcontractor" : "All in-house";
        return (
          <section key={title} className="card card-body" aria-label={title}>
            <div>
              <p className="muted">{title}</p>
              <h3>Complete {clock.moment(offer.completionHour)}</h3>
              <div className="facts">
                {hasDue && (
                  <Lateness
                    job={{ late: offer.tardinessHours > 0, tardinessHours: offer.tardinessHours, dueHour: 0 }}
                  />
                )}
                <span>Adds {money(offer.addedCost.total)} to the cost</span>
                {offer.addedCarbonKg > 0 && <span>Emits {kilograms(offer.addedCarbonKg)}</span>}
              </div>
            </div>
            <ol className="offer-steps">
              {offer.operations.map(({ name, machine, startHour, endHour }) => (
                <li key={name}>
                  {name} on {machine.name} <small>{clock.span(startHour, endHour)}</small>
                </li>
              ))}
            </ol>
            {!inHouse && <small>It cannot all stay in-house. {inHouseObstacles[0]?.message}</small>}
            <Button look={offer === best ? "primary" : undefined} busy={isBusy} onClick={() => onAccept(offer)}>
              Accept
            </Button>
          </section>
        );
      })}
    </div>
  );
}
