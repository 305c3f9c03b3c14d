import { rm } from "node:fs/promises";
import type { TestProject } from "vitest/node";
import { makeScratchFolder, stopClustersIn } from "./scratch.ts";

declare module "vitest" {
  interface ProvidedContext {
    scratchFolder: string;
  }
}

/** Only makes a folder. Postgres starts there when a test first asks for a database. */
export default async function setup(project: TestProject) {
  const folder = await makeScratchFolder();
  project.provide("scratchFolder", folder);
  return async () => {
    await stopClustersIn(folder);
    await rm(folder, { recursive: true, force: true });
  };
}
