import { readFile } from "node:fs/promises";
import { hasEnded } from "../runs/run.ts";
import type { Services } from "../runs/services.ts";
import { globalId } from "../schema/core/ids.ts";
import { packagePath } from "../settings/package.ts";
import { createPlan } from "../store/plans/create.ts";
import { summarise } from "./summary.ts";

const EXAMPLE_SECONDS = 2;

/** Stores the examples in a database without plans or runs, and returns the id of the one to solve. */
export async function loadExamples({ prisma }: Services): Promise<string | undefined> {
  if ((await prisma.plan.findFirst()) || (await prisma.run.findFirst())) return undefined;
  const store = async (name: string): Promise<string> =>
    (await createPlan({ prisma }, JSON.parse(await readFile(packagePath(`examples/${name}.json`), "utf8")))).planId;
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
