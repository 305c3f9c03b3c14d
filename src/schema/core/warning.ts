import type { FieldRef } from "@pothos/core";
import type { Warning, WarningCode } from "../../plan/faults/warning.ts";
import type { Run } from "../../runs/run.ts";
import { builder, describedEnum, type ObjectFields, type Types } from "./builder.ts";

const WarningCodeEnum = describedEnum<WarningCode>("WarningCode", "The kind of a warning.", {
  OVERLAP: "Two reported operations share a machine at one time.",
  OUT_OF_ORDER: "A job's reports do not follow the order of its steps.",
  NOT_AN_OPTION: "Work is reported on a machine that is not one of its options.",
  MISSING_ROUTE: "A job is reported to have moved between two factories that have no route.",
  OVERRUN: "Work in progress has used up its hours, and has no estimate of what is left.",
  ASSUMED: "Work that nobody reported is taken to have run as planned.",
  PLANNED_AGAIN: "Work that an earlier schedule had started cannot have run so, and is planned again.",
  PIN_RELEASED: "A pin, a promise or a freeze could not be kept.",
  NOT_APPLIED: "A part of the request had no effect, or less than may be expected.",
  NOT_CHECKED: "Something could not be checked.",
  HOURS_MOVED: "Hour 0 moved, and with it every moment that is given as an hour.",
  PLAN_CHANGED: "The plan has been edited since the run was asked for.",
  DOUBTFUL_READING: "A file may not have been read as it was meant, such as when a column of due dates was left out.",
  LIMIT_EXCEEDED: "There are more warnings than are listed.",
  SERIES_REPEATS: "A schedule runs outside the dates of a series of electricity, whose values then repeat.",
  NO_PENALTY: "A job has a due time and no late penalty, so nothing is spent to keep it on time.",
  DATE_WITHOUT_TIME: "A job is due on a date with no time, which means 00:00.",
  SIMILAR_FAMILY: "A family differs from another only in case or spacing.",
  NO_FAMILY: "An operation has no family, and can run on a machine that has changeovers.",
  FITS_RARELY: "An operation fits a machine's shifts only when the clocks change.",
  ALWAYS_LATE: "A job is late even with the shop to itself.",
  UNUSED_FACTOR: "A metered machine has an emission factor of its own, which is not used.",
  UNUSED_ELECTRICITY: "No machine draws on a factory's electricity, or it has a price for a roof and no roof.",
  DOUBTFUL_UNIT: "Prices look like those of a MWh or like cents, or carbon factors look like grams.",
});

export const WarningType = builder.objectRef<Warning>("Warning").implement({
  description: "Something worth knowing about a request that succeeded. It has the shape of a `UserError`.",
  fields: (t) => ({
    code: t.expose("code", { type: WarningCodeEnum, description: "The kind, for programs." }),
    message: t.exposeString("message", { description: "What happened and what to do, for people." }),
    path: t.exposeStringList("path", {
      description: "Field names and list indexes, in the input or else in the plan. It may be empty.",
      nullable: true,
    }),
  }),
});

/** A run's are dear to load, so the run stands for them until the client asks. */
export type Warnings = Warning[] | Run;

export function warningsField<Parent extends { warnings?: Warnings }>(
  t: ObjectFields<Parent>,
): FieldRef<Types, unknown> {
  return t.field({
    type: [WarningType],
    description: "What is worth knowing, although the request succeeded.",
    resolve: ({ warnings = [] }, _, { services }) =>
      Array.isArray(warnings) ? warnings : services.runs.warnings(warnings),
  });
}
