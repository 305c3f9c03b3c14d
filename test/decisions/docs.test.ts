import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { collect, type Json, overWebSocket } from "../support/clients.ts";
import { runGreenshop } from "../support/processes.ts";
import { startTestServer } from "../support/server.ts";

const page = readFileSync(new URL("../../docs/integrations.md", import.meta.url), "utf8");
const blocks = [...page.matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, language, text]) => ({ language, text }));

it("each request on the integrators' page runs, and gets the answer shown", async () => {
  const server = await startTestServer();
  onTestFinished(server.close);
  const ids: Record<string, string> = {};
  let answer: Json;
  for (const { language, text } of blocks) {
    if (language === "json") expect(answer).toEqual(JSON.parse(text));
    if (language !== "graphql") continue;
    const results = await collect(overWebSocket(server.url, text, ids));
    expect(
      results.flatMap(({ errors }) => errors ?? []),
      text,
    ).toEqual([]);
    answer = results.at(-1)?.data;
    for (const [field, value] of Object.values<Json>(answer).flatMap(Object.entries<Json>)) {
      if (field === "userErrors") expect(value, text).toEqual([]);
      if (field === "status") expect(value, text).toBe("COMPLETED");
      if (value?.id) ids[`${field}Id`] = value.id;
    }
  }
  expect(Object.keys(ids)).toEqual(["planId", "runId", "whatIfRunId", "sweepId"]);
});

it("the command on that page prints the table shown", async () => {
  const [command, ...table] = blocks.find(({ language }) => language === "console")?.text.split("\n") ?? [];
  const { code, stdout } = await runGreenshop([...command.split(" ").slice(2), "--threads", "1"]);
  expect(code).toBe(0);
  expect(stdout).toContain(table.join("\n"));
});
