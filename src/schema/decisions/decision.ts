import type { FieldRef } from "@pothos/core";
import type { Choice, Choices, Outcome, Scope } from "../../decisions/choices.ts";
import { sentenceFor } from "../../decisions/sentences.ts";
import type { Alternative, Reason } from "../../decisions/verdicts.ts";
import { builder, describedEnum, type ObjectFields, type Types } from "../core/builder.ts";
import { arrayConnection, type Connection, connectionType } from "../core/connection.ts";
import { matches } from "../plan/filters.ts";
import { partIdField } from "../schedule/ids.ts";
import { momentFields } from "../schedule/moments.ts";
import {
  CostType,
  ScheduledFactoryType,
  ScheduledJobType,
  ScheduledOperationType,
  ScheduleType,
} from "../schedule/types.ts";
import { factoryPart, jobPart, operationPart, type Part, type ScheduleValue } from "../schedule/view.ts";
import { DisplacedOperationType, ProposedOperationType } from "./proposal.ts";
import { choicesIn, withVerdict, withVerdicts } from "./view.ts";

export const ScopeEnum = describedEnum<Scope>("DecisionScope", "What a decision is about.", {
  OPERATION: "One operation.",
  BLOCK: "Consecutive outsourced operations of a job, which share the trip out and the trip back.",
  JOB: "A whole job.",
});

const OutcomeEnum = describedEnum<Outcome>("DecisionOutcome", "Who does the work.", {
  IN_HOUSE: "One's own machines do all of it.",
  OUTSOURCED: "Subcontractors do it. A job counts as outsourced if any of its operations is.",
});

const ReasonEnum = describedEnum<Reason>(
  "DecisionReason",
  "Why work is on its side. Where the alternative costs more, it is the cost part that grows most. " +
    "Where different things hold a block's or a job's operations, it is the most common.",
  {
    AVOIDS_LATENESS: "The alternative pays more late penalties, for this job or for others.",
    CHEAPER: "The alternative pays more for machine hours.",
    LOWER_CARBON_COST: "The alternative pays more carbon tax.",
    SAVES_TRANSPORT: "The alternative pays more for trips.",
    FINISHES_SOONER: "The alternative pays more for the makespan.",
    CHEAPER_ELECTRICITY: "The alternative pays more for electricity that is priced by the hour.",
    KEEPS_CARBON_CAP: "The alternative costs no more, but each one that was found passes the run's carbon cap.",
    NO_DIFFERENCE: "The alternative has the same total, to the cent.",
    TOO_CLOSE_TO_CALL:
      "The decision saves nothing that can be relied on. Moving this work alone costs more, but a search that changed " +
      "other work as well came upon a schedule that is cheaper than this one. See `Schedule.improvement`.",
    AVOIDS_MOVES: "The alternative costs less, but by less than its moves count for at the re-plan's `moveCost`.",
    ALTERNATIVE_IS_CHEAPER:
      "The alternative costs less, so this schedule is not optimal. `HGA` takes all such alternatives before it " +
      "completes, unless the time limit is too short for the plan's size.",
    NO_IN_HOUSE_MACHINE: "No in-house machine can do it, or none is ever open for long enough.",
    NO_SUBCONTRACTOR: "No subcontractor's machine can do it, or none is ever open for long enough.",
    EXCLUDED: "A what-if left out the machines on the other side that could do it.",
    PINNED: "A pin fixes its machine.",
    STARTED: "It had started before a re-plan's now.",
    NO_ALTERNATIVE_FOUND: "The other side has machines, but each way that was tried broke a pin or fitted no calendar.",
    RULES_BROKEN: "The schedule is a planner's own and breaks rules, so nothing was compared.",
  },
);

const AlternativeType = builder.objectRef<Part<Alternative>>("Alternative").implement({
  description:
    "A valid schedule with the work on the other side. What the decision truly saves lies between " +
    "`leastDifference` and the total of `costDifference`.",
  fields: (t) => ({
    costDifference: t.field({
      type: CostType,
      description: "Its cost minus the schedule's, part by part. The total is the most that the decision saves.",
      resolve: ({ item }) => item.costDifference,
    }),
    searched: t.boolean({
      description:
        "Whether a search for this decision let other work change machine and side. If not, the total is only an " +
        "upper limit, and can be many times the true saving. `searchDecision` searches any one decision.",
      resolve: ({ item }) => item.searched,
    }),
    kgOverCap: t.float({
      nullable: true,
      description: "By how much it passes the run's carbon cap. Null unless each alternative that was found does.",
      resolve: ({ item }) => item.kgOverCap,
    }),
    leastDifference: t.float({
      nullable: true,
      description:
        "No schedule with the work on the other side has a smaller total difference. It is negative if the bound " +
        "leaves room for a cheaper one, and null if nothing is proven.",
      resolve: ({ item }) => item.leastDifference,
    }),
    carbonKgDifference: t.float({
      description: "What it emits minus what the schedule emits.",
      resolve: ({ item }) => item.carbonKgDifference,
    }),
    operations: t.field({
      type: [ProposedOperationType],
      description: "The operations that change sides. More of the job is among them where that costs less.",
      resolve: ({ within, item }) => item.operations.map((placement) => ({ within, item: placement })),
    }),
    displacedOperations: t.field({
      type: [DisplacedOperationType],
      description: "The other operations that change machine to make room, in the plan's order.",
      resolve: ({ within, item }) => item.displacedOperations.map((placement) => ({ within, item: placement })),
    }),
    shiftedOperationCount: t.int({
      description: "How many operations keep their machine and get another start.",
      resolve: ({ item }) => item.shiftedOperationCount,
    }),
    ...momentFields(
      t,
      ["completionHour", "completesAt"],
      "When the job would be complete.",
      ({ item }) => item.completionHour,
    ),
  }),
});

export const DecisionType = builder.objectRef<Part<Choice>>("Decision");

DecisionType.implement({
  description: "Whether some work is made in-house or sent out, and why.",
  fields: (t) => ({
    id: partIdField(t, "Decision", ({ item }) => `${item.scope.toLowerCase()}_${item.span.from}`),
    scope: t.field({ type: ScopeEnum, description: "What it is about.", resolve: ({ item }) => item.scope }),
    job: t.field({
      type: ScheduledJobType,
      description: "The job that the work belongs to.",
      resolve: ({ within, item }) => jobPart(within, item.job.name),
    }),
    operations: t.field({
      type: [ScheduledOperationType],
      description: "The work, in the job's order.",
      resolve: ({ within, item }) => item.operations.map((operation) => operationPart(within, operation)),
    }),
    outcome: t.field({ type: OutcomeEnum, description: "Who does it.", resolve: ({ item }) => item.outcome }),
    subcontractors: t.field({
      type: [ScheduledFactoryType],
      description: "To whom it goes, in order. Empty for in-house work.",
      resolve: ({ within, item }) => item.subcontractors.map((name) => factoryPart(within, name)),
    }),
    ...momentFields(
      t,
      ["leavesHour", "leavesAt"],
      "When the job sets out for this work's block, or the block starts if there is no trip. Null for in-house work.",
      ({ item }) => item.leavesHour,
      true,
    ),
    ...momentFields(
      t,
      ["returnsHour", "returnsAt"],
      "When the job is back from this work's block, or the block ends if there is no trip. Null for in-house work.",
      ({ item }) => item.returnsHour,
      true,
    ),
    cost: t.field({
      type: CostType,
      description: "An operation's hours and carbon. A block's also has its trips, and a job's its late penalty.",
      resolve: ({ item }) => item.cost,
    }),
    carbonKg: t.float({
      description: "What it emits, with a block's or a job's trips.",
      resolve: ({ item }) => item.carbonKg,
    }),
    reason: t.field({
      type: ReasonEnum,
      description: "Why, for programs.",
      resolve: (part, _, context) => withVerdict(part, context, ({ reason }) => reason),
    }),
    explanation: t.string({
      description: "Why, as one English sentence. Its wording may change.",
      resolve: (part, _, context) => withVerdict(part, context, (verdict) => sentenceFor(part.item, verdict)),
    }),
    alternative: t.field({
      type: AlternativeType,
      nullable: true,
      description:
        "The other side: in-house for outsourced work, outsourced for in-house work. Null if `reason` says why not.",
      resolve: (part, _, context) =>
        withVerdict(part, context, ({ alternative }) => alternative && { within: part.within, item: alternative }),
    }),
    block: t.field({
      type: DecisionType,
      nullable: true,
      description: "The decision on the block that an outsourced operation is in. Otherwise null.",
      resolve: ({ within, item }) => item.block && { within, item: item.block },
    }),
  }),
});

const DecisionConnection = connectionType(DecisionType);

const DecisionFilter = builder.inputType("DecisionFilter", {
  description: "Picks decisions.",
  fields: (t) => ({
    job: t.string({ description: "On the job with this name." }),
    factory: t.string({ description: "With some of the work in the factory with this name." }),
    outcome: t.field({ type: OutcomeEnum, description: "With this outcome." }),
    reason: t.field({ type: ReasonEnum, description: "With this reason." }),
  }),
});

function decisionsField(
  t: ObjectFields<ScheduleValue>,
  list: keyof Choices,
  description: string,
): FieldRef<Types, Connection<Part<Choice>>> {
  return arrayConnection(t, {
    type: DecisionConnection,
    description,
    filter: DecisionFilter,
    items: (within, filter, context) => {
      const partsOf = (choices: Choice[]): Part<Choice>[] => choices.map((item) => ({ within, item }));
      const picked = choicesIn(within)[list].filter(
        ({ job, outcome, operations }) =>
          matches(job.name, filter.job) &&
          matches(outcome, filter.outcome) &&
          operations.some(({ factory }) => matches(factory, filter.factory)),
      );
      if (filter.reason == null) return partsOf(picked);
      return withVerdicts(within, context, (verdictOn) =>
        partsOf(picked.filter((choice) => verdictOn(choice).reason === filter.reason)),
      );
    },
  });
}

builder.objectFields(ScheduleType, (t) => ({
  decisions: decisionsField(t, "operations", "A decision for each operation, in the plan's order."),
  blockDecisions: decisionsField(t, "blocks", "A decision for each block of consecutive outsourced operations."),
  jobDecisions: decisionsField(t, "jobs", "A decision for each job as a whole."),
}));

builder.objectField(ScheduledOperationType, "decision", (t) =>
  t.field({
    type: DecisionType,
    description: "Why it is in-house or outsourced.",
    resolve: ({ within, frozen }) => ({ within, item: choicesIn(within).operations[frozen.index] }),
  }),
);

builder.objectField(ScheduledJobType, "decision", (t) =>
  t.field({
    type: DecisionType,
    description: "Why, as a whole, it is in-house or outsourced.",
    resolve: ({ within, frozen }) => ({ within, item: choicesIn(within).jobs[frozen.index] }),
  }),
);
