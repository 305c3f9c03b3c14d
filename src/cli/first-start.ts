import { readFile } from "node:fs/promises";
import { hasEnded } from "../runs/run.ts";
import type { Services } from "../runs/services.ts";
import { globalId } from "../schema/core/ids.ts";
import { packagePath } from "../settings/package.ts";
import { createPlan } from "../store/plans/create.ts";
import { summarise } from "./summary.ts";

const EXAMPLE_SECONDS = 2;

const WEEK_MS = 7 * 24 * 3_600_000;

/** An example that is over would show a day without work. Its dates go on by whole weeks, which keeps its shifts. */
export function stillAhead(planText: string, nowMs: number): string {
  const weeks = Math.ceil((nowMs - Date.parse(JSON.parse(planText).startsAt?.slice(0, 10))) / WEEK_MS);
  if (!(weeks > 0)) return planText;
  return planText.replace(/\d{4}-\d\d-\d\d(?=T)/g, (day) =>
    new Date(Date.parse(day) + weeks * WEEK_MS).toISOString().slice(0, 10),
  );
}

/** Stores the examples in a database without plans or runs, and returns the id of the one to solve. */
export async function loadExamples({ prisma }: Services): Promise<string | undefined> {
  if ((await prisma.plan.findFirst()) || (await prisma.run.findFirst())) return undefined;
  async function store(name: string): Promise<string> {
    const text = await readFile(packagePath(`examples/${name}.json`), "utf8");
    return (await createPlan({ prisma }, JSON.parse(stillAhead(text, Date.now())))).planId;
  }
  await store("toy");
  return store("machine-shop");
}

/** Solves a plan and publishes its schedule as any client would, and prints the result. */
export async function showExample({ runs }: Services, planId: string, serverUrl: string): Promise<void> {
  const queued = await runs.solve({ planId, settings: { timeLimitSeconds: EXAMPLE_SECONDS } });
  console.log(`Loaded two example plans. Solving "${queued.planName}"...\n`);
  for await (const { status, run } of await runs.progress(queued.id)) {
    if (!hasEnded({ status })) continue;
    const schedule = await runs.schedule(run);
    if (!schedule) throw new Error(run.failureReason ?? `The run is ${status}`);
    await runs.publish(run.id);
    console.log(summarise((await runs.scenario(run)).plan, schedule));
    console.log(`\nSee this schedule at ${serverUrl}/runs/${globalId("Run", run.id)}`);
    console.log(`Work to it at ${serverUrl}/`);
    console.log(`Try the API at ${serverUrl}/graphql\n`);
  }
}
