import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { cpuQuota } from "../../src/threads/cores.ts";

function quotaWith(groups: string | undefined, files: Record<string, string>) {
  const root = mkdtempSync(join(tmpdir(), "greenshop-cores-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const inGroups = Object.entries(files).map(([path, text]) => [`sys/fs/cgroup/${path}`, text]);
  for (const [path, text] of groups ? [["proc/self/cgroup", groups], ...inGroups] : inGroups) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`);
  }
  return cpuQuota(root);
}

const versionOne = (quota: number) => ({ "cpu/cpu.cfs_quota_us": `${quota}`, "cpu/cpu.cfs_period_us": "50000" });

test.each([
  ["a container's limit", "0::/", { "cpu.max": "150000 100000" }, 1.5],
  ["no limit", "0::/", { "cpu.max": "max 100000" }, Infinity],
  ["a tighter limit above", "0::/pod/app", { "pod/cpu.max": "200000 100000", "pod/app/cpu.max": "400000 100000" }, 2],
  ["version 1, under the host's name", "4:memory:/other\n3:cpu,cpuacct:/docker/abc", versionOne(150_000), 3],
  ["version 1 without a limit", "3:cpu,cpuacct:/", versionOne(-1), Infinity],
  ["a group that only chooses cores", "3:cpuset:/", versionOne(150_000), Infinity],
  ["a system without control groups", undefined, {}, Infinity],
])("the CPU quota with %s", (_, groups, files, cores) => {
  expect(quotaWith(groups, files)).toBe(cores);
});
