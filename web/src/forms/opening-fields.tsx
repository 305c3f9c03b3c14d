import type { ReactNode } from "react";
import type { DowntimePartsFragment, ShiftPartsFragment } from "../api/generated/operations.ts";
import type { PlanClock } from "../words/clock.ts";
import { dayName, describeDowntime, describeShifts, WEEK } from "../words/opening.ts";
import type { Labels } from "./edit-dialog.tsx";
import type { ListProps } from "./form.ts";
import { inputColumn, type RowColumn, Rows } from "./rows.tsx";

/** When a machine or a factory is open. These are the API's own inputs, so a row that is not touched stays exact. */
export interface Opening {
  shifts: ShiftPartsFragment[];
  downtime: DowntimePartsFragment[];
}

export function openingLabels(clock: PlanClock): Labels<Opening> {
  return {
    shifts: ["Shifts", describeShifts],
    downtime: ["Downtime", (downtime) => describeDowntime(downtime, clock, Infinity)],
  };
}

const SHIFT_COLUMNS: RowColumn<ShiftPartsFragment>[] = [
  [
    "Days",
    ({ values: { days }, set }, label) => (
      <fieldset className="segmented days" aria-label={label}>
        {WEEK.map((day) => (
          <label key={day}>
            <input
              type="checkbox"
              checked={days.includes(day)}
              onChange={() => set({ days: WEEK.filter((each) => days.includes(each) !== (each === day)) })}
            />
            {dayName(day)}
          </label>
        ))}
      </fieldset>
    ),
  ],
  inputColumn("Start", "startTime", "time", true),
  [
    "End",
    // A time field has no 24:00, and an end at 00:00 is on the next day.
    (row, label) => (
      <input
        type="time"
        aria-label={label}
        required
        {...row.text("endTime")}
        value={row.values.endTime.replace("24:", "00:")}
      />
    ),
  ],
];

function downtimeColumns(clock: PlanClock): RowColumn<DowntimePartsFragment>[] {
  const ends = [
    ["Start", "startHour", "startsAt"],
    ["End", "endHour", "endsAt"],
  ] as const;
  return ends.map(([heading, hourField, dateField]) => [
    heading,
    ({ values, set }, label) => (
      <input
        type={clock.fieldType}
        step={clock.origin ? undefined : "any"}
        aria-label={label}
        required
        value={clock.fieldText(values[hourField], values[dateField])}
        onChange={({ target }) => {
          const [hour, dateTime] = clock.twinIn(target.value);
          set({ [hourField]: hour, [dateField]: dateTime });
        }}
      />
    ),
  ]);
}

interface OpeningFieldsProps {
  shifts: ListProps<Opening["shifts"]>;
  downtime: ListProps<Opening["downtime"]>;
  clock: PlanClock;
  /** What holds if there are no shifts. */
  otherwise: string;
}

export function OpeningFields({ shifts, downtime, clock, otherwise }: OpeningFieldsProps): ReactNode {
  return (
    <>
      <fieldset className="group">
        <legend>Shifts</legend>
        {shifts.rows.length === 0 && (
          <small>{clock.origin ? otherwise : "Shifts need dates. Give the plan a start in its settings."}</small>
        )}
        {clock.origin && (
          <Rows
            thing="shift"
            columns={SHIFT_COLUMNS}
            blank={{ days: WEEK.slice(0, 5), startTime: "06:00", endTime: "14:00" }}
            {...shifts}
          />
        )}
      </fieldset>
      <fieldset className="group">
        <legend>Downtime and holidays</legend>
        <Rows
          thing="downtime"
          columns={downtimeColumns(clock)}
          blank={{ startHour: null, startsAt: null, endHour: null, endsAt: null }}
          {...downtime}
        />
      </fieldset>
    </>
  );
}
