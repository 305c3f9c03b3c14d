import { type DocumentNode, type FieldNode, getOperationAST, Kind, parse, valueFromASTUntyped } from "graphql";
import { sizeFault } from "../plan/validation/size.ts";
import type { TaskAddress } from "../runs/heavy-thread.ts";
import { lightOnly, type Services } from "../runs/services.ts";
import { type Bulk, variablesOf } from "./bulk.ts";
import { answer, type Operation } from "./execution.ts";
import type { Serialised } from "./serialised.ts";

export const ANSWER_HEAVILY: TaskAddress<typeof answerHeavily> = {
  module: "server/heavy-answers",
  name: "answerHeavily",
};

/** Their input has the lists of a plan. */
const WITH_PLAN_LISTS = ["createPlan", "upsertJobs"];

type Sent = Omit<Operation, "document"> & { query: string; bulk?: Bulk };

/** On the main thread if the operation proves light, and else on the thread for large plans. */
export async function answerWhereItFits(
  services: Services,
  operation: Operation,
  signal: AbortSignal,
  bulk?: Bulk,
): Promise<Serialised> {
  // Of several mutations, an early one's answer could not be worked out again once a later one had been carried out.
  const isBatch =
    getOperationAST(operation.document, operation.operationName)?.operation === "mutation" && !soleField(operation);
  const first = bulk || isBatch ? { again: operation } : await answer(lightOnly(services), operation, signal);
  if (!("again" in first)) return first;
  const { document, ...rest } = first.again;
  const sent = { ...rest, query: textOf(document), bulk };
  // A mutation that has been carried out must not be turned away by a full queue.
  if (rest.outcome !== undefined || rest.event !== undefined) return services.heavy.call(ANSWER_HEAVILY, sent, signal);
  return services.heavy.request(ANSWER_HEAVILY, sent, signal, bulk?.bytes.length);
}

export async function answerHeavily(
  services: Services,
  { query, bulk, ...rest }: Sent,
  signal: AbortSignal,
): Promise<Serialised> {
  const operation = { ...rest, document: parse(query) };
  const whole = bulk ? refusedIfOversized({ ...operation, variables: variablesOf(bulk) }) : operation;
  return (await answer(services, whole, signal)) as Serialised;
}

export function textOf(document: DocumentNode): string {
  return document.loc?.source.body as string;
}

/** The one root field that the operation asks for, apart from `__typename`, unless it has more or a fragment. */
function soleField({ document, operationName }: Operation): FieldNode | undefined {
  const selections = getOperationAST(document, operationName)?.selectionSet.selections ?? [];
  const [only, ...others] = selections.filter((each) => each.kind !== Kind.FIELD || each.name.value !== "__typename");
  return only?.kind === Kind.FIELD && others.length === 0 ? only : undefined;
}

/** Coercing a large plan to its types takes seconds, so one that is past a limit is counted first and then emptied. */
function refusedIfOversized(operation: Operation): Operation {
  const field = soleField(operation);
  const [input] = field?.arguments ?? [];
  if (!input || !WITH_PLAN_LISTS.includes(field?.name.value ?? "")) return operation;
  const fault = sizeFault(Object(valueFromASTUntyped(input.value, operation.variables)), true);
  if (!fault) return operation;
  return { ...operation, variables: emptied(operation.variables, 2) as never, outcome: { userErrors: [fault] } };
}

function emptied(value: unknown, depth: number): unknown {
  if (Array.isArray(value)) return [];
  if (depth === 0 || typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, emptied(part, depth - 1)]));
}
