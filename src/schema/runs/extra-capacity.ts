import type { ExtraMachine, ExtraOpenTime } from "../../plan/scenario/extra-capacity.ts";
import { builder } from "../core/builder.ts";

const ABOUT_OPEN_TIME: Record<keyof ExtraOpenTime, string> = {
  machine: "The name of the machine. It may be an extra one.",
  workCentre: "In place of `machine`: each machine of this work centre.",
  startHour: "When it opens, if given as an hour.",
  startsAt: "When it opens, if given as a date-time.",
  endHour: "When it closes, if given as an hour.",
  endsAt: "When it closes, if given as a date-time.",
};

const ABOUT_MACHINE: Record<keyof ExtraMachine, string> = {
  like: "The name of the machine whose factory, work centre, calendar, rates, changeovers and options it gets.",
  name: 'Its own name. None means that name and " (extra)".',
};

const [OPEN_TIME, MACHINE] = ["Open time for one run only.", "One more machine, for one run only."];

export const ExtraOpenTimeInput = builder.inputType("ExtraOpenTimeInput", {
  description: OPEN_TIME,
  fields: (t) => ({
    machine: t.string({ description: ABOUT_OPEN_TIME.machine }),
    workCentre: t.string({ description: ABOUT_OPEN_TIME.workCentre }),
    startHour: t.float({ description: ABOUT_OPEN_TIME.startHour }),
    startsAt: t.string({ description: ABOUT_OPEN_TIME.startsAt }),
    endHour: t.float({ description: ABOUT_OPEN_TIME.endHour }),
    endsAt: t.string({ description: ABOUT_OPEN_TIME.endsAt }),
  }),
});

export const ExtraOpenTimeType = builder.objectRef<ExtraOpenTime>("ExtraOpenTime").implement({
  description: OPEN_TIME,
  fields: (t) => ({
    machine: t.exposeString("machine", { nullable: true, description: ABOUT_OPEN_TIME.machine }),
    workCentre: t.exposeString("workCentre", { nullable: true, description: ABOUT_OPEN_TIME.workCentre }),
    startHour: t.exposeFloat("startHour", { nullable: true, description: ABOUT_OPEN_TIME.startHour }),
    startsAt: t.exposeString("startsAt", { nullable: true, description: ABOUT_OPEN_TIME.startsAt }),
    endHour: t.exposeFloat("endHour", { nullable: true, description: ABOUT_OPEN_TIME.endHour }),
    endsAt: t.exposeString("endsAt", { nullable: true, description: ABOUT_OPEN_TIME.endsAt }),
  }),
});

export const ExtraMachineInput = builder.inputType("ExtraMachineInput", {
  description: MACHINE,
  fields: (t) => ({
    like: t.string({ required: true, description: ABOUT_MACHINE.like }),
    name: t.string({ description: ABOUT_MACHINE.name }),
  }),
});

export const ExtraMachineType = builder.objectRef<ExtraMachine>("ExtraMachine").implement({
  description: MACHINE,
  fields: (t) => ({
    like: t.exposeString("like", { description: ABOUT_MACHINE.like }),
    name: t.exposeString("name", { nullable: true, description: ABOUT_MACHINE.name }),
  }),
});
