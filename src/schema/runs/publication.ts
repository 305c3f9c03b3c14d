import type { Publication } from "../../store/generated/client.ts";
import { publicationList } from "../../store/lists/lists.ts";
import { builder } from "../core/builder.ts";
import { connectionType, rowConnection } from "../core/connection.ts";
import { loadCurrentPublication, loadRun } from "../core/loaders.ts";
import { plainIdField } from "../core/node.ts";
import { PlanType } from "../plan/types.ts";
import { RunType } from "./run.ts";

export const PublicationType = builder.objectRef<Publication>("Publication").implement({
  description: "A period in which one run's schedule was in force.",
  fields: (t) => ({
    id: plainIdField(t, "Publication"),
    run: t.field({
      type: RunType,
      nullable: true,
      description: "The run. Null once it is deleted, which it cannot be while it is in force.",
      resolve: ({ runId }, _, context) => (runId ? loadRun(context, runId) : null),
    }),
    publishedAt: t.string({ description: "When it came into force.", resolve: (row) => row.publishedAt.toISOString() }),
    replacedAt: t.string({
      description: "When the next one did. Null while it is in force.",
      nullable: true,
      resolve: (row) => row.replacedAt?.toISOString(),
    }),
  }),
});

const PublicationConnection = connectionType(PublicationType);

builder.objectFields(PlanType, (t) => ({
  publishedRun: t.field({
    type: RunType,
    nullable: true,
    description: "The run whose schedule is in force. Null until one is published.",
    resolve: async ({ id }, _, context) => {
      const runId = (await loadCurrentPublication(context, id))?.runId;
      return runId ? loadRun(context, runId) : null;
    },
  }),
  publications: rowConnection(t, {
    type: PublicationConnection,
    description: "Which schedule was in force when, newest first.",
    list: publicationList,
    parentColumn: "item.plan_id",
  }),
}));

builder.objectField(RunType, "inForce", (t) =>
  t.boolean({
    description: "Whether it is its plan's `publishedRun`.",
    resolve: async ({ id, planId }, _, context) =>
      planId !== null && (await loadCurrentPublication(context, planId))?.runId === id,
  }),
);
