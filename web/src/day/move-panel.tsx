import type { ReactNode } from "react";
import type { TryMoveQuery } from "../api/generated/operations.ts";
import type { Move } from "../schedule/gantt/desk.ts";
import { Button } from "../ui/button.tsx";
import { Options } from "../ui/fields.tsx";
import { ErrorNotice } from "../ui/states.tsx";
import type { PlanClock } from "../words/clock.ts";
import { counted, describeChange, kilograms, money, signed } from "../words/figures.ts";
import { COST_PARTS } from "../words/labels.ts";
import type { Moving } from "./use-move.ts";

type Comparison = NonNullable<TryMoveQuery["outlook"]["comparison"]>;

function Price({ comparison, capKg }: { comparison: Comparison; capKg: number | null }): ReactNode {
  const { costDifference, carbonKgDifference, moves, before, after } = comparison;
  const lateJobs = after.jobs.totalCount - before.jobs.totalCount;
  const parts = COST_PARTS.filter(([part]) => signed(costDifference[part]) !== "0");
  return (
    <div className="facts">
      <strong className="price">It costs {describeChange(costDifference.total, money)}.</strong>
      {parts.map(([part, label]) => (
        <span key={part}>
          {label} {signed(costDifference[part])}
        </span>
      ))}
      {kilograms(Math.abs(carbonKgDifference)) !== kilograms(0) && (
        <span>Carbon {signed(carbonKgDifference, kilograms)}</span>
      )}
      {lateJobs !== 0 && <span className={lateJobs > 0 ? "late" : undefined}>Late jobs {signed(lateJobs)}</span>}
      {capKg !== null && after.carbonKg > capKg + 0.01 && (
        <span className="late">Over the cap by {kilograms(after.carbonKg - capKg)}</span>
      )}
      {moves.totalCount > 1 && (
        <span>{counted(moves.totalCount - 1, "other operation makes", "other operations make")} way</span>
      )}
    </div>
  );
}

interface MovePanelProps {
  moving: Moving;
  move: Move;
  clock: PlanClock;
  capKg: number | null;
  onPinned(): void;
}

export function MovePanel({ moving, move, clock, capKg, onPinned }: MovePanelProps): ReactNode {
  const { verdict, pinning, canPin, machines = [], onMove, onPin } = moving;
  const { comparison, brokenRules } = verdict.data ?? {};
  return (
    <section className="followed moving" aria-label="Move">
      <div className="row wrap">
        <h3>
          {move.job} <span className="muted">{move.operation}</span>
        </h3>
        <select
          aria-label="Machine"
          value={move.machine}
          onChange={({ target }) => onMove({ ...move, machine: target.value })}
        >
          <Options options={[...new Set([...machines, move.machine])].map((name) => [name, name])} />
        </select>
        <input
          aria-label="Start"
          type={clock.fieldType}
          step={clock.origin ? undefined : "any"}
          value={clock.fieldValue(move.startHour)}
          onChange={({ target }) => onMove({ ...move, startHour: clock.hourIn(target.value) ?? move.startHour })}
        />
        <div className="row end grow">
          <Button look="quiet" onClick={() => onMove(undefined)}>
            Put it back
          </Button>
          <Button busy={!canPin} onClick={() => pinning.mutate(move, { onSuccess: onPinned })}>
            Pin and re-plan
          </Button>
          <Button look="primary" busy={!canPin} onClick={onPin}>
            Pin
          </Button>
        </div>
      </div>
      <div role="status" className="verdict" aria-busy={!verdict.isCurrent}>
        {comparison && <Price comparison={comparison} capKg={capKg} />}
        {!comparison && (
          <span className="late">
            {brokenRules
              ?.map(({ message }) =>
                clock.reword(message.replace(/ is pinned to (.+?), but /, " cannot go to $1, as ")),
              )
              .join(" ")}
          </span>
        )}
      </div>
      <ErrorNotice error={pinning.error ?? verdict.error} clock={clock} />
    </section>
  );
}
