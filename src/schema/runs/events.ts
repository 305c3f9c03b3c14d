import type { FieldMap } from "@pothos/core";
import type { FeedEvent } from "../../runs/event-feed.ts";
import type { EventKind } from "../../store/events.ts";
import { builder, describedEnum, type ObjectFields } from "../core/builder.ts";
import { globalId } from "../core/ids.ts";
import { loadPlan, loadRun } from "../core/loaders.ts";
import { PlanType } from "../plan/types.ts";
import { RunStatusEnum, RunType } from "./run.ts";

export const RUN_EVENT_KINDS: EventKind[] = ["RUN_QUEUED", "RUN_STARTED", "RUN_ENDED", "RUN_PUBLISHED", "RUN_DELETED"];
export const PLAN_EVENT_KINDS: EventKind[] = ["PLAN_CREATED", "PLAN_EDITED", "RUN_PUBLISHED", "PLAN_DELETED"];

export const RunEventKindEnum = describedEnum("RunEventKind", "What has happened to a run.", {
  QUEUED: "It was asked for, or went back to the queue when its worker stopped.",
  STARTED: "A worker took it.",
  ENDED: "It reached a final status. This happens once.",
  PUBLISHED: "Its schedule was put in force.",
  DELETED: "It was deleted.",
});

const PlanChangeKindEnum = describedEnum("PlanChangeKind", "What has happened to a plan.", {
  CREATED: "It was stored.",
  EDITED: "It or some of its parts were changed, and its version rose.",
  PUBLISHED: "Another schedule was put in force. Its version stays.",
  DELETED: "It was deleted.",
});

function shortKind({ kind }: FeedEvent): never {
  return kind.replace(/^(RUN|PLAN)_/, "") as never;
}

function commonFields(t: ObjectFields<FeedEvent>): FieldMap {
  return {
    cursor: t.string({
      description: "Pass it as `after` to go on from here.",
      resolve: ({ number }) => String(number),
    }),
    occurredAt: t.string({ description: "When it happened.", resolve: ({ occurredAt }) => occurredAt.toISOString() }),
    plan: t.field({
      type: PlanType,
      nullable: true,
      description: "The plan as it is now, which may be ahead of this event. Null once it is deleted.",
      resolve: ({ planId }, _, context) => (planId ? loadPlan(context, planId) : null),
    }),
  };
}

export const RunEventType = builder.objectRef<FeedEvent>("RunEvent").implement({
  description: "One step in the life of a run.",
  fields: (t) => ({
    ...commonFields(t),
    kind: t.field({ type: RunEventKindEnum, description: "What happened.", resolve: shortKind }),
    status: t.field({
      type: RunStatusEnum,
      description: "The run's status then.",
      resolve: ({ status }) => status as never,
    }),
    runId: t.id({ description: "The run's id.", resolve: ({ runId }) => globalId("Run", runId as string) }),
    planId: t.id({
      nullable: true,
      description: "The id of its plan. Null if that had been deleted by then.",
      resolve: ({ planId }) => planId && globalId("Plan", planId),
    }),
    run: t.field({
      type: RunType,
      nullable: true,
      description: "The run as it is now, which may be ahead of this event. Null once it is deleted.",
      resolve: ({ runId }, _, context) => loadRun(context, runId as string),
    }),
  }),
});

export const PlanChangeType = builder.objectRef<FeedEvent>("PlanChange").implement({
  description: "One change to a plan.",
  fields: (t) => ({
    ...commonFields(t),
    kind: t.field({ type: PlanChangeKindEnum, description: "What happened.", resolve: shortKind }),
    planId: t.id({ description: "The plan's id.", resolve: ({ planId }) => globalId("Plan", planId as string) }),
    version: t.int({ description: "The plan's version then.", resolve: ({ planVersion }) => planVersion as number }),
  }),
});
