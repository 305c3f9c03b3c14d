import type { Improvement } from "../../decisions/findings.ts";
import { builder } from "../core/builder.ts";
import { scheduleOfImprovement } from "../schedule/stored.ts";
import { ScheduleType } from "../schedule/types.ts";
import type { Part } from "../schedule/view.ts";
import { verdictsIn } from "./view.ts";

const ImprovementType = builder.objectRef<Part<Improvement>>("Improvement").implement({
  description: "A cheaper schedule that was found after a run's end. The run's own schedule never changes.",
  fields: (t) => ({
    saving: t.float({ description: "How much less it costs.", resolve: ({ item }) => item.saving }),
    schedule: t.field({
      type: ScheduleType,
      description: "The whole of it. To make a run of it, solve with `startFrom: { runId, improved: true }`.",
      resolve: ({ within, item }) => scheduleOfImprovement(within, item),
    }),
  }),
});

builder.objectField(ScheduleType, "improvement", (t) =>
  t.field({
    type: ImprovementType,
    nullable: true,
    description:
      "The cheapest schedule that the search for the reasons came upon. Null unless that beats a finished run's.",
    resolve: async (within, _, context) => {
      const { improvement } = (await verdictsIn(within, context)).findings;
      return improvement && { within, item: improvement };
    },
  }),
);
