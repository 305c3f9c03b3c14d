import type { FieldMap } from "@pothos/core";
import { sum, tidy } from "../../plan/document/amounts.ts";
import type { Load, MachineReport } from "../../plan/report/report.ts";
import { downtimeOf } from "../../plan/time/calendar.ts";
import { mergeStretches, type Stretch } from "../../plan/time/stretch.ts";
import { toHours, toMoment } from "../../plan/time/timed-plan.ts";
import { builder, type ObjectFields } from "../core/builder.ts";
import { ABOUT } from "../plan/descriptions.ts";
import { EnergySourceEnum, FactoryKindEnum } from "../plan/enums.ts";
import { FactoryType, MachineType } from "../plan/types.ts";
import { partIdField } from "./ids.ts";
import { machinesField, operationsField } from "./lists.ts";
import { aboutLive, liveFactory, liveMachine } from "./live-parts.ts";
import { momentFields } from "./moments.ts";
import { ScheduledFactoryType, ScheduledMachineType } from "./types.ts";
import { factoryPart, type Part, viewOf } from "./view.ts";

/** A schedule's machines and factories. */

function loadFields<Place extends Part<Load>>(t: ObjectFields<Place>): FieldMap {
  return {
    busyHours: t.float({ description: "The hours worked here.", resolve: ({ item }) => item.busyHours }),
    machineCost: t.float({ description: "The price of that work.", resolve: ({ item }) => item.machineCost }),
    energyCost: t.float({
      description: "The price of the electricity that metered machines draw for it.",
      resolve: ({ item }) => item.energyCost,
    }),
    carbonKg: t.float({ description: "What that work emits.", resolve: ({ item }) => item.carbonKg }),
    operations: operationsField(t, {
      description: "The work done here, in order of time.",
      typicalSize: 100,
      of: ({ within, item }) => [within, item.operations],
    }),
  };
}

function averageFactorOf({ operations, energyKwh }: MachineReport): number {
  return energyKwh > 0 ? tidy(sum(operations, ({ carbonKg, processKg }) => carbonKg - processKg) / energyKwh) : 0;
}

const ClosedStretchType = builder.objectRef<Part<Stretch>>("ClosedStretch").implement({
  description: "A time in which a machine is closed: downtime, or the time between shifts.",
  fields: (t) => ({
    ...momentFields(t, ["startHour", "startsAt"], "When it closes.", ({ item }) => toHours(item.start)),
    ...momentFields(t, ["endHour", "endsAt"], "When it opens again.", ({ item }) => toHours(item.end)),
  }),
});

builder.objectFields(ScheduledMachineType, (t) => ({
  id: partIdField(t, "ScheduledMachine", ({ frozen }) => frozen.index),
  ...loadFields(t),
  name: t.string({ description: ABOUT.machine.name, resolve: ({ item }) => item.name }),
  energySource: t.field({
    type: EnergySourceEnum,
    description: ABOUT.machine.energySource,
    resolve: ({ item }) => item.energySource,
  }),
  kgCo2PerKwh: t.float({
    description: "The emission factor that was used. If it is `metered`, the average over its work, or 0 without any.",
    resolve: ({ frozen, item }) => (frozen.isMetered ? averageFactorOf(item) : frozen.kgCo2PerKwh),
  }),
  metered: t.boolean({
    description: "Whether it draws on its factory's electricity by the hour.",
    resolve: ({ frozen }) => frozen.isMetered,
  }),
  powerKw: t.float({ description: ABOUT.machine.powerKw, resolve: ({ frozen }) => frozen.source.powerKw }),
  unlimited: t.boolean({ description: ABOUT.machine.unlimited, resolve: ({ item }) => item.unlimited }),
  stackSize: t.int({
    description: "The levels that its operations' `stackLevel` takes. It is 1 unless the machine is unlimited.",
    resolve: ({ item }) => item.stackSize,
  }),
  energyKwh: t.float({ description: "The energy that its work takes.", resolve: ({ item }) => item.energyKwh }),
  openHours: t.float({
    description: "The hours that it is open between hour 0 and the makespan.",
    resolve: ({ item }) => item.openHours,
  }),
  utilisationPercent: t.float({
    description: "`busyHours` as a share of `openHours`. For an unlimited machine, the share in which it has any work.",
    resolve: ({ item }) => item.utilisationPercent,
  }),
  excluded: t.boolean({
    description: "Whether it could take no new work: left out by a what-if, or deleted before a re-plan.",
    resolve: ({ within, item }) => within.scenario.excludedMachines.includes(item.name),
  }),
  closedStretches: t.field({
    type: [ClosedStretchType],
    description: "When it is closed between hour 0 and the makespan, merged and in order.",
    resolve: ({ within, frozen }) => {
      const stretches = frozen.calendar?.closedStretches(toMoment(viewOf(within).report.makespanHours)) ?? [];
      return stretches.map((item) => ({ within, item }));
    },
  }),
  downtime: t.field({
    type: [ClosedStretchType],
    description: "Its own and its factory's downtime that ends after hour 0, merged and in order.",
    resolve: ({ within, frozen }) =>
      mergeStretches(downtimeOf(frozen.openingTimes, viewOf(within).timed.clock))
        .filter(({ end }) => end > 0)
        .map((item) => ({ within, item })),
  }),
  factory: t.field({
    type: ScheduledFactoryType,
    description: "Where it stands.",
    resolve: ({ within, item }) => factoryPart(within, item.factory),
  }),
  current: t.field({
    type: MachineType,
    nullable: true,
    description: aboutLive("machine"),
    resolve: ({ within, item }, _, context) => liveMachine(context, within, item.name),
  }),
}));

builder.objectFields(ScheduledFactoryType, (t) => ({
  id: partIdField(t, "ScheduledFactory", ({ within, item }) => viewOf(within).factories.get(item.name)),
  ...loadFields(t),
  name: t.string({ description: ABOUT.factory.name, resolve: ({ item }) => item.name }),
  kind: t.field({ type: FactoryKindEnum, description: ABOUT.factory.kind, resolve: ({ item }) => item.kind }),
  machines: machinesField(t, {
    description: "Its machines, used or not.",
    typicalSize: 10,
    of: ({ within, item }) => [within, item.machines],
  }),
  current: t.field({
    type: FactoryType,
    nullable: true,
    description: aboutLive("factory"),
    resolve: ({ within, item }, _, context) => liveFactory(context, within, item.name),
  }),
}));
