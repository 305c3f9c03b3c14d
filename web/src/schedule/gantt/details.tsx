import { type ReactNode, useLayoutEffect, useRef } from "react";
import { Energy, Lateness } from "../../ui/badges.tsx";
import { Pairs } from "../../ui/layout.tsx";
import type { PlanClock } from "../../words/clock.ts";
import { describeOrder, emitted, hours, money } from "../../words/figures.ts";
import { describeProgress } from "../../words/labels.ts";
import { type Item, stripOf } from "./chart.ts";
import { shareOf, type Viewing } from "./use-view.ts";

function factsOf(item: Item, clock: PlanClock): [string, ReactNode][] {
  const when: [string, ReactNode] = ["When", clock.span(item.startHour, item.endHour)];
  if ("trip" in item) {
    const { from, cost, carbonKg } = item.trip;
    return [["From", from.name], when, ["Cost", money(cost)], ["Carbon", emitted(carbonKg)]];
  }
  const { operation, lane, pieces } = item;
  const { changeover } = operation;
  const order = describeOrder(item.job.productName, item.job.quantity);
  const optional = (label: string, value: string | false): [string, ReactNode][] => (value ? [[label, value]] : []);
  return [
    ...optional("Order", order),
    ["Machine", `${operation.machine.name}${operation.pinned && !operation.started ? " (held in place)" : ""}`],
    ...optional("Progress", describeProgress(operation)),
    [operation.outsourced ? "Sent to" : "In-house", lane.factory.name],
    ["Energy", lane.machine && <Energy source={lane.machine.energySource} />],
    when,
    ["Work", `${hours(operation.hours)}${pieces.length > 1 ? `, in ${pieces.length} parts` : ""}`],
    ...optional(
      "Changeover",
      changeover !== null && `${hours(changeover.hours)} first, from ${changeover.from} to ${changeover.to}`,
    ),
    ...optional("Then waits", operation.waitHours > 0 && hours(operation.waitHours)),
    ["Cost", money(operation.machineCost)],
    ...optional("Electricity", lane.machine?.metered === true && money(operation.energyCost)),
    ["Carbon", emitted(operation.carbonKg)],
  ];
}

function stepName(item: Item): string {
  return "trip" in item ? `Trip to ${item.trip.to.name}` : item.operation.name;
}

interface DetailsProps {
  item: Item;
  clock: PlanClock;
  viewing: Viewing;
  plot: HTMLElement;
  rem: number;
}

const GAP_PIXELS = 8;

/** Beneath its item, or above it where the window ends. */
export function Details({ item, clock, viewing, plot, rem }: DetailsProps): ReactNode {
  const tip = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = tip.current as HTMLDivElement;
    function place(): void {
      const box = plot.getBoundingClientRect();
      const start = box.left + Math.max(0, shareOf(viewing, item.startHour)) * box.width;
      const strip = stripOf(item);
      const [top, bottom] = [box.top + strip.top * rem, box.top + (strip.top + strip.height) * rem];
      const fitsBeneath = bottom + element.offsetHeight + GAP_PIXELS < window.innerHeight;
      const left = Math.max(GAP_PIXELS, Math.min(start, box.right - element.offsetWidth));
      element.style.translate = `${left}px ${fitsBeneath ? bottom : top - element.offsetHeight}px`;
    }
    place();
    window.addEventListener("scroll", place, true);
    return () => window.removeEventListener("scroll", place, true);
  }, [item, viewing, plot, rem]);
  return (
    <div ref={tip} className="tip floating" role="tooltip">
      <strong>{item.job.name}</strong>
      <p>{stepName(item)}</p>
      <Pairs pairs={[...factsOf(item, clock), ["Job", <Lateness key="job" job={item.job} />]]} />
    </div>
  );
}
