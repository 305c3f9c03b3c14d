import { readFileSync } from "node:fs";
import { codegen } from "@graphql-codegen/core";
import { parse } from "graphql";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../src/settings/package.ts";
import { blocksOf, runDocExamples, runOperation } from "../support/doc-examples.ts";
import { startTestServer, type TestServer } from "../support/server.ts";

const PAGE = "docs/frontend.md";
let server: TestServer;

beforeAll(async () => {
  server = await startTestServer();
});
afterAll(() => server.close());

test("the examples for frontend teams run", async () => {
  expect(await runDocExamples(PAGE, server)).toBeGreaterThan(8);
});

test("their code generator's settings type their operations", async () => {
  const texts = (wanted: string) => blocksOf(PAGE).flatMap(({ label, text }) => (label === wanted ? [text] : []));
  const { schema, generates } = JSON.parse(texts("json codegen")[0]);
  const [[filename, { plugins }]] = Object.entries<{ plugins: string[] }>(generates);
  const loaded = plugins.map(async (name) => [name, await import(`@graphql-codegen/${name}`)]);
  const code = await codegen({
    filename,
    schema: parse(readFileSync(packagePath(schema), "utf8")),
    documents: texts("graphql").map((text) => ({ document: parse(text) })),
    plugins: plugins.map((name) => ({ [name]: {} })),
    pluginMap: Object.fromEntries(await Promise.all(loaded)),
    config: {},
  });
  for (const name of ["type PlanInput", "type RunStatus", "type GanttQuery", "const ProgressDocument"]) {
    expect(code).toContain(`export ${name} `);
  }
});

test("the planner's day runs as it is told", async () => {
  const own = await startTestServer();
  onTestFinished(own.close);
  expect(await runDocExamples("docs/replanning.md", own)).toBeGreaterThan(10);
});

test("the page on sharing a plan runs as it is told", async () => {
  const own = await startTestServer();
  onTestFinished(own.close);
  expect(await runDocExamples("docs/sharing.md", own)).toBe(5);
});

test("the page on products runs as it is told", async () => {
  const own = await startTestServer({ worker: false });
  onTestFinished(own.close);
  expect(await runDocExamples("docs/products.md", own)).toBe(3);
});

test("GraphiQL loads nothing from elsewhere, and opens with examples that run as they stand", async () => {
  const response = await fetch(`${server.url}/graphql`, { headers: { accept: "text/html" } });
  const page = await response.text();
  expect(response.headers.get("content-security-policy")).toMatch(/^default-src 'none';(?!.*http)/);
  expect(page).not.toMatch(/<(script|link)[^>]* (src|href)="(https?:)?\/\//);

  const { defaultTabs } = JSON.parse(page.slice(page.lastIndexOf('{"title"'), page.lastIndexOf("}") + 1));
  const answers = [];
  for (const { query, variables = "{}" } of defaultTabs) {
    answers.push(await runOperation(server, query, JSON.parse(variables)));
  }
  expect(answers).toMatchObject([
    { plans: { nodes: [{ name: "Two shafts" }] } },
    { createPlan: { userErrors: [] } },
    { solve: { userErrors: [] } },
    { solveProgress: { status: "COMPLETED" } },
    { run: { status: "COMPLETED" } },
  ]);
});
