import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, posix } from "node:path";

/** The cores that this process can keep busy. Node 20 counts all of the host's, whatever a container's CPU quota. */
export function usableCores(): number {
  return Math.min(availableParallelism(), Math.ceil(cpuQuota("/")));
}

/** The tightest quota of this process's Linux control group and of those above it, in cores, or Infinity. */
export function cpuQuota(root: string): number {
  const read = (...path: string[]): string => {
    try {
      return readFileSync(join(root, ...path), "utf8").trim();
    } catch {
      return "";
    }
  };
  let least = Infinity;
  for (const line of read("proc/self/cgroup").split("\n")) {
    const [, controllers, group] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    // Version 2 has one hierarchy, which names no controllers.
    if (!group || (controllers !== "" && !controllers.split(",").includes("cpu"))) continue;
    // A container may see its own group at the top, under whatever name the host has for it.
    for (let path = group; ; path = posix.dirname(path)) {
      const [quota, period] =
        controllers === ""
          ? read("sys/fs/cgroup", path, "cpu.max").split(" ")
          : ["quota", "period"].map((name) => read("sys/fs/cgroup/cpu", path, `cpu.cfs_${name}_us`));
      // "max" and -1 mean no limit.
      if (Number(quota) > 0 && Number(period) > 0) least = Math.min(least, Number(quota) / Number(period));
      if (path === "/") break;
    }
  }
  return least;
}
