import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { collect, overHttp } from "../support/clients.ts";
import { blankDatabaseUrl } from "../support/database.ts";
import { killProcesses, runGreenshop, startServerProcess, startWorkerProcess } from "../support/processes.ts";
import { waitUntil } from "../support/wait.ts";
import { askRoutes, askServer, dataOf } from "./answers.ts";
import { differences } from "./differences.ts";
import { RELEASES } from "./releases.ts";

/** The answers that a release got wrong. Its folder is never edited, so a deliberate correction is named here. */
const CORRECTED = {
  1: [
    // The sheet left out the trips and the carbon tax, which the API's work orders count.
    /schedule\.xlsx\/content\/Work orders\/[^/]+\/\d+\/(Cost|kg CO2e) was/,
    // The sentence gave an upper limit as if it were the saving. Its figure is the same.
    /\/explanation was ".* alternative found.* costs ([\d,.]+ more .*)", and is ".* costs at most \1"$/,
  ],
};

const RUN = `query ($id: ID!) { run(id: $id) { status finishedAt schedule {
  cost { total } operations { nodes { job { name } name machine { name } startHour endHour } }
} } }`;

const PRICE = `query ($input: PriceScheduleInput!) {
  priceSchedule(input: $input) { valid schedule { cost { total } } }
}`;

describe.each(RELEASES)("the backup of release $number", (release) => {
  const { keys, variables } = release.json("client.json");
  const env = { DATABASE_URL: "" };
  let serverUrl = "";

  beforeAll(async () => {
    env.DATABASE_URL = await blankDatabaseUrl();
    const { code, stderr } = await runGreenshop(["restore", release.path("backup.gz")], env);
    expect(code, stderr).toBe(0);
    serverUrl = (await startServerProcess(["--no-worker"], env)).url;
  });
  afterAll(killProcesses);

  async function ask(query, values) {
    return dataOf((await collect(overHttp(serverUrl, query, values, { key: keys.reader })))[0]);
  }

  async function expectRoutes(url, released) {
    expect(differences(released, await askRoutes(url, Object.keys(released.routes), keys.reader))).toEqual([]);
  }

  test("gives the same answers, streams and downloads, to the same keys", async () => {
    const found = differences(release.json("answers.json"), await askServer(serverUrl, release));
    expect(found.filter((line) => !CORRECTED[release.number]?.some((pattern) => pattern.test(line)))).toEqual([]);
  });

  test("is served with the same routes and metrics", () => expectRoutes(serverUrl, release.json("routes.json").server));

  // The worker changes the data, so it comes last.
  describe("with a worker", () => {
    let workerUrl = "";
    beforeAll(async () => {
      workerUrl = (await startWorkerProcess(env)).url;
    });

    test("the queued re-plan ends in a valid schedule that keeps the started work", async () => {
      const { planId, startFrom } = variables.queuedInput;
      const runOf = async (id) => (await ask(RUN, { id })).run;
      await waitUntil(async () => (await runOf(variables.queuedRunId)).finishedAt, "the queued run");
      const run = await runOf(variables.queuedRunId);
      expect(run.status).toBe("COMPLETED");

      const placements = ({ schedule }) =>
        schedule.operations.nodes.map(({ job, name, machine, ...hours }) => ({
          job: job.name,
          operation: name,
          machine: machine.name,
          ...hours,
        }));
      const started = (run) => placements(run).filter(({ startHour }) => startHour < startFrom.nowHour);
      expect(started(run)).toEqual(started(await runOf(startFrom.runId)));
      const { priceSchedule } = await ask(PRICE, { input: { planId, operations: placements(run) } });
      expect(differences({ valid: true, schedule: { cost: run.schedule.cost } }, priceSchedule)).toEqual([]);
    });

    test("the worker has the same routes and metrics", () =>
      expectRoutes(workerUrl, release.json("routes.json").worker));
  });
});
