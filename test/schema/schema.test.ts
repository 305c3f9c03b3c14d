import { readFileSync } from "node:fs";
import {
  buildSchema,
  findBreakingChanges,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isObjectType,
  printSchema,
} from "graphql";
import { expect, test } from "vitest";
import { schema } from "../../src/resolvers/index.ts";

test("schema.graphql is up to date (npm run schema)", () => {
  expect(readFileSync(new URL("../../schema.graphql", import.meta.url), "utf8")).toBe(`${printSchema(schema)}\n`);
});

test("every type, field, argument and enum value has a description", () => {
  const missing: string[] = [];
  const check = (name: string, { description }: { description?: string | null }) => description || missing.push(name);
  for (const type of Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type))) {
    check(type.name, type);
    if (isEnumType(type)) for (const value of type.getValues()) check(`${type.name}.${value.name}`, value);
    if (!isObjectType(type) && !isInterfaceType(type) && !isInputObjectType(type)) continue;
    for (const field of Object.values(type.getFields())) {
      check(`${type.name}.${field.name}`, field);
      for (const argument of field.args ?? []) check(`${type.name}.${field.name}(${argument.name})`, argument);
    }
  }
  expect(missing).toEqual([]);
});

test("the names that clients rely on keep their shapes", () => {
  const promised = buildSchema(`
    interface Node { id: ID! }
    type Query { node(id: ID!): Node, plan(id: ID!): Plan, run(id: ID!): Run }
    type Mutation {
      createPlan(input: PlanInput!): CreatePlanPayload!
      solve(input: SolveInput!): SolvePayload!
      cancelRun(input: CancelRunInput!): CancelRunPayload!
    }
    type Subscription { solveProgress(runId: ID!, afterGeneration: Int): SolveProgress! }
    input PlanInput { name: String!, carbonTaxPerTonne: Float!, factories: [FactoryInput!]!, jobs: [JobInput!]! }
    input FactoryInput
    input JobInput
    input CancelRunInput { runId: ID! }
    input SolveInput {
      planId: ID!, algorithm: Algorithm = HGA, timeLimitSeconds: Float, maxGenerations: Int, seed: Int
      carbonTaxPerTonne: Float, idempotencyKey: String
    }
    enum Algorithm { HGA, PAPER_HGA, PAPER_GA, MIP }
    enum RunStatus { QUEUED, RUNNING, COMPLETED, CANCELLED, FAILED }
    enum UserErrorCode { INVALID_VALUE }
    type CreatePlanPayload { plan: Plan, userErrors: [UserError!]! }
    type SolvePayload { run: Run, userErrors: [UserError!]! }
    type CancelRunPayload { run: Run, userErrors: [UserError!]! }
    type SolveProgress {
      status: RunStatus!, generation: Int!, best: Cost, lowerBound: Float, elapsedSeconds: Float!, run: Run!
    }
    type Plan implements Node { id: ID! }
    type Run implements Node { id: ID!, status: RunStatus!, schedule: Schedule }
    type Schedule { cost: Cost!, carbonKg: Float!, lowerBound: Float, operations: ScheduledOperationConnection! }
    type ScheduledOperationConnection { totalCount: Int! }
    type Cost { total: Float!, tardiness: Float!, machine: Float!, carbon: Float!, transport: Float!, makespan: Float! }
    type UserError { code: UserErrorCode!, message: String!, path: [String!] }
  `);
  // These two are left empty above.
  const isPromised = ({ description }: { description: string }) =>
    !/ type (Factory|Job)Input was added/.test(description);
  expect(findBreakingChanges(promised, schema).filter(isPromised)).toEqual([]);
});
