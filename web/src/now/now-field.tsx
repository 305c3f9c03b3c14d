import type { ReactNode } from "react";
import { Button } from "../ui/button.tsx";
import { Editable } from "../ui/editable.tsx";
import type { PlanClock } from "../words/clock.ts";
import type { Now } from "./now.ts";

/** `hour` is the now that the page shows, which a report can have made later than the one that was asked for. */
export function NowField({ now, hour, clock }: { now: Now; hour: number; clock: PlanClock }): ReactNode {
  return (
    <span className="row">
      <span>
        Now{" "}
        <Editable
          isLocal
          label="Now"
          type={clock.fieldType}
          value={clock.fieldValue(hour)}
          save={async (text) => now.set(clock.hourIn(text))}
        >
          {clock.moment(hour)}
        </Editable>
      </span>
      {now.source === "user" && (
        <Button look="link" onClick={() => now.set(undefined)}>
          Set by you. Reset
        </Button>
      )}
      {hour > now.hour + 0.1 && <span className="badge outline">As of the latest report or re-plan</span>}
      {now.source === "none" && hour === 0 && clock.origin && (
        <span className="badge outline">The plan has not begun</span>
      )}
    </span>
  );
}
