import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { DAY_SHIFT, job, operation, smallPlan } from "../plan/small-plan.ts";
import { killProcesses, runGreenshop } from "../support/processes.ts";

const folder = mkdtempSync(join(tmpdir(), "greenshop-advice-"));
const file = join(folder, "plan.json");
const due = { dueHour: 8, latePenaltyPerHour: 50 };
const jobs = [
  ...["A", "B", "C"].map((name) => job(name, [operation("Cut", { Mill: 4 })], due)),
  job("D", [operation("Cut", { Mill: 4, Press: 4 })], due),
];
writeFileSync(file, JSON.stringify(smallPlan(jobs, { shifts: DAY_SHIFT, workCentre: "Mills" })));

afterAll(async () => {
  await killProcesses();
  rmSync(folder, { recursive: true });
});

const solve = (...flags: string[]) => runGreenshop(["solve", file, "--threads", "1", ...flags]);
const json = async (...flags: string[]) => JSON.parse((await solve("--json", ...flags)).stdout);
const headings = (text: string) => text.match(/^(Why late|Why|What one more|What each)(?=$| [os])/gm);

test("the summary says why a job is late, where capacity would pay and what a subcontractor is worth", async () => {
  const { stdout } = await solve();
  const words = stdout.replace(/\s+/g, " ");
  expect(headings(stdout)).toEqual(["Why late", "Why", "What one more", "What each"]);
  expect(words).toMatch(/is 20 h late\. .* 8 h of queueing .* It queues at "Mill", behind/);
  expect(words).toMatch(/\(estimates;.* Mill [\d.]+ most on 2027-03-01 .* Mills \(work centre\)/);
  expect(words).toContain('Doing without "Away" and moving its 1 operation costs 1,166.4 more');
  expect(headings((await solve("--no-reasons")).stdout)).toEqual(["Why late"]);
});

test("the document has the advice when it is asked for", async () => {
  expect((await json()).advice).toBeUndefined();
  expect((await json("--advice")).advice).toMatchObject({
    workCentres: [{ name: "Mills" }],
    subcontractors: [{ name: "Away" }],
  });
});

test("extra capacity is given by flags, and a wrong one is named", async () => {
  const lateness = async (...flags: string[]) => (await json("--no-reasons", ...flags)).cost.tardiness;
  expect(await lateness("--extra-open", "Mills=2027-03-01 16:00..2027-03-01T20:00")).toBe(200);
  expect(await lateness("--extra-open", "Mill=8..9.5", "--extra-open", "Mill=9.5..12")).toBe(200);
  expect(await lateness("--extra-machine", "Mill")).toBe(0);
  expect((await solve("--extra-open", "Mill 8-12")).stderr).toMatch(
    /--extra-open: Write "Mill 8-12" as NAME=FROM\.\.TO/,
  );
  expect((await solve("--extra-machine", "Mil")).stderr).toMatch(
    /--extra-machine: There is no machine named "Mil"\. Did you mean/,
  );
});

test("a document with reasons has no cheaper alternative, even if the time limit was too short to take them", async () => {
  const plan = "bench/solver/problems/market-huge-1.json";
  const { stdout } = await runGreenshop(["solve", plan, "--time-limit", "0.001", "--threads", "1", "--json"]);
  const { decisions } = JSON.parse(stdout);
  expect(decisions.jobs).toHaveLength(400);
  expect(
    Object.values(decisions)
      .flat()
      .filter(({ reason }) => reason === "ALTERNATIVE_IS_CHEAPER").length,
  ).toBe(0);
});
