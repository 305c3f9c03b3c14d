import { memo, type ReactNode, useContext } from "react";
import { Link } from "wouter";
import { percent } from "../../words/figures.ts";
import { ENERGY_SOURCES, FACTORY_KINDS } from "../../words/labels.ts";
import type { Lane } from "./chart.ts";
import { DeskContext } from "./desk.ts";

function loadOf({ excluded, unlimited, utilisationPercent }: NonNullable<Lane["machine"]>): ReactNode {
  if (excluded) return "out";
  return unlimited ? (
    <abbr title="Unlimited: it takes any number of jobs at once">∞</abbr>
  ) : (
    percent(utilisationPercent, 0)
  );
}

function LaneLabel({ lane: { height, factory, machine } }: { lane: Lane }): ReactNode {
  const { name } = machine ?? factory;
  const desk = useContext(DeskContext);
  return (
    <li className={machine ? "machine" : "factory"} style={{ height: `${height}rem` }}>
      <bdi title={name} className={machine?.excluded ? "excluded" : undefined}>
        {machine && desk ? <Link href={desk.machineAddress(name)}>{name}</Link> : name}
      </bdi>
      <small>{machine ? ENERGY_SOURCES[machine.energySource] : FACTORY_KINDS[factory.kind]}</small>
      {machine && <small className="load">{loadOf(machine)}</small>}
      {machine && desk?.machineActions(name)}
    </li>
  );
}

/** Memoised, as the chart renders on every frame of a zoom. */
export const LaneLabels = memo(
  ({ lanes }: { lanes: Lane[] }): ReactNode => (
    <ul className="lane-labels" aria-label="Factories and machines">
      {lanes.map((lane) => (
        <LaneLabel key={lane.top} lane={lane} />
      ))}
    </ul>
  ),
);
