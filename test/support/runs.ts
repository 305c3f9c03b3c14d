import { expect, onTestFinished } from "vitest";
import type { ProgressEvent } from "../../src/runs/feed.ts";
import { hasEnded, type Run } from "../../src/runs/run.ts";
import type { Services } from "../../src/runs/services.ts";
import type { SearchSettings } from "../../src/solver/options.ts";
import { createPlan } from "../../src/store/plans/create.ts";
import { metricIn } from "./processes.ts";
import { randomPlan } from "./random-plan.ts";
import { openTestServices } from "./services.ts";
import { waitUntil } from "./wait.ts";

/** For a run that goes on until the test ends it. */
export const ENDLESS: SearchSettings = { timeLimitSeconds: 600 };

/** Too large to be proven optimal, so a search uses all its time. */
export function hardPlan() {
  return randomPlan(7, { jobs: 30, operations: 6, machines: 5, features: ["makespan", "fractionalHours"] });
}

/** Services that close when the test ends. */
export async function servicesForTest(...args: Parameters<typeof openTestServices>) {
  const services = await openTestServices(...args);
  onTestFinished(services.close);
  return services;
}

export async function startRun(services: Services, settings: SearchSettings, plan = hardPlan()) {
  return services.runs.solve({ planId: (await createPlan(services, plan)).planId, settings });
}

export function reread({ prisma }: Services, { id }: Pick<Run, "id">) {
  return prisma.run.findUniqueOrThrow({ where: { id } });
}

export function waitForRun(services: Services, run: Pick<Run, "id">, condition: (run: Run) => boolean = hasEnded) {
  return waitUntil(async () => {
    const now = await reread(services, run);
    return condition(now) && now;
  }, `a run for which ${condition}`);
}

/** Reads a stream in the background. `events` grows, and `ended` gives all of them. */
export async function watch(services: Services, { id }: Pick<Run, "id">, afterGeneration?: number) {
  const stream = await services.runs.progress(id, afterGeneration);
  const events: Omit<ProgressEvent, "run" | "key">[] = [];
  async function read() {
    for await (const { run: _, key: __, ...event } of stream) events.push(event);
    return events;
  }
  return { events, ended: read() };
}

/** Each generation once and in order, a cost that never rises, a bound that never falls, and one last event. */
export function expectWholeHistory(events: Omit<ProgressEvent, "run" | "key">[], status: Run["status"]) {
  const count = events.length - 1;
  expect(count).toBeGreaterThan(0);
  expect(events.map((event) => `${event.generation} ${event.status}`)).toEqual([
    ...Array.from({ length: count }, (_, index) => `${index + 1} RUNNING`),
    `${count} ${status}`,
  ]);
  const wrongTurns = events.slice(1).filter((event, index) => {
    const before = events[index];
    const costRose = (event.best?.total ?? 0) > (before.best?.total ?? 0);
    return (
      costRose || (event.lowerBound ?? 0) < (before.lowerBound ?? 0) || event.elapsedSeconds < before.elapsedSeconds
    );
  });
  expect(wrongTurns).toEqual([]);
}

export async function metric({ metrics }: Services, name: string) {
  return metricIn(await metrics.getSingleMetricAsString(name), name);
}

/** The codes and paths with which a request is refused. */
export function faultsOf(request: Promise<unknown>) {
  return request.then(
    () => [],
    (error) => {
      if (!error.faults) throw error;
      return error.faults.map(({ code, path }: { code: string; path: string[] }) => `${code} ${path.join(".")}`.trim());
    },
  );
}
