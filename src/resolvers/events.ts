import { type FeedEvent, tooOld } from "../runs/event-feed.ts";
import { builder, type ObjectType } from "../schema/core/builder.ts";
import type { Context } from "../schema/core/context.ts";
import { localId } from "../schema/core/ids.ts";
import { findById } from "../schema/core/node.ts";
import { PlanType } from "../schema/plan/types.ts";
import {
  PLAN_EVENT_KINDS,
  PlanChangeType,
  RUN_EVENT_KINDS,
  RunEventKindEnum,
  RunEventType,
} from "../schema/runs/events.ts";
import { RunType } from "../schema/runs/run.ts";
import { refusal } from "../settings/refusal.ts";
import { cursorAtVersion } from "../store/events.ts";

const ABOUT_STREAM = "once and in order, whichever server they came through. The stream does not end by itself.";
const ABOUT_AFTER =
  "To catch up: the `cursor` of the last event that was received, or an `eventCursor`. None means now.";

function numberOf(cursor: string | null | undefined): number | undefined {
  if (cursor == null) return undefined;
  if (/^\d{1,15}$/.test(cursor)) return Number(cursor);
  throw refusal("INVALID_VALUE", "`after` must be an event's `cursor`, or an `eventCursor`.", ["after"]);
}

/** A client that catches up may follow what has been deleted meanwhile, and is then told so by an event. */
async function followedId<Shape>(
  context: Context,
  type: ObjectType<Shape>,
  id: string | null | undefined,
  catchesUp: boolean,
): Promise<string | undefined> {
  if (id == null) return undefined;
  const rowId = localId(type.name, id);
  if (rowId && (catchesUp || (await findById(context, type, id)))) return rowId;
  throw refusal("NOT_FOUND", `There is no such ${type.name.toLowerCase()}.`);
}

async function numberAtVersion(context: Context, planId: string | undefined, version: number): Promise<number> {
  if (!planId) throw refusal("INVALID_VALUE", "`afterVersion` needs a `planId`.", ["afterVersion"]);
  const number = await cursorAtVersion(context.services.database.pool, planId, version);
  if (number !== undefined) return number;
  const plan = await context.services.prisma.plan.findUnique({ where: { id: planId } });
  if (!plan) throw refusal("NOT_FOUND", "There is no such plan.");
  if (version >= 1 && version < plan.version) throw tooOld("afterVersion");
  throw refusal("INVALID_VALUE", `The plan has versions from 1 to ${plan.version}.`, ["afterVersion"]);
}

builder.queryField("eventCursor", (t) =>
  t.string({
    description: "Now, for `runEvents` and `planChanged`. Ask for it before you read a state, and subscribe after it.",
    resolve: async (_root, _args, { services }) => String(await services.events.cursor()),
  }),
);

builder.subscriptionFields((t) => ({
  runEvents: t.field({
    type: RunEventType,
    description: `Runs that are queued, start, end, are published or deleted: ${ABOUT_STREAM}`,
    args: {
      planId: t.arg.id({ description: "Only the runs of this plan." }),
      runId: t.arg.id({ description: "Only this run." }),
      kinds: t.arg({ type: [RunEventKindEnum], description: "Only these kinds." }),
      after: t.arg.string({ description: ABOUT_AFTER }),
    },
    subscribe: async (_, args, context) => {
      const after = numberOf(args.after);
      const planId = await followedId(context, PlanType, args.planId, after !== undefined);
      const runId = await followedId(context, RunType, args.runId, after !== undefined);
      const kinds = args.kinds?.map((kind) => `RUN_${kind}` as const) ?? RUN_EVENT_KINDS;
      return context.services.events.subscribe({ kinds, planId, runId }, after, context.signal);
    },
    resolve: (event: FeedEvent) => event,
  }),
  planChanged: t.field({
    type: PlanChangeType,
    description: `Plans that are stored, edited or deleted, or get another schedule in force: ${ABOUT_STREAM}`,
    args: {
      planId: t.arg.id({ description: "Only this plan." }),
      after: t.arg.string({ description: ABOUT_AFTER }),
      afterVersion: t.arg.int({
        description: "To catch up without a cursor: the `version` of the plan that was read.",
      }),
    },
    subscribe: async (_, args, context) => {
      const cursor = numberOf(args.after);
      const planId = await followedId(context, PlanType, args.planId, (cursor ?? args.afterVersion) != null);
      const atVersion =
        args.afterVersion == null ? undefined : await numberAtVersion(context, planId, args.afterVersion);
      const after = cursor === undefined ? atVersion : Math.max(cursor, atVersion ?? 0);
      return context.services.events.subscribe({ kinds: PLAN_EVENT_KINDS, planId }, after, context.signal);
    },
    resolve: (event: FeedEvent) => event,
  }),
}));
