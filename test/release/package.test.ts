import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { posix } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { isFresh } from "../../scripts/staleness.mjs";
import { packagePath } from "../../src/settings/package.ts";
import { differences } from "./differences.ts";
import { checkTypes, runProgram } from "./library.ts";
import { RELEASES } from "./releases.ts";

beforeAll(() => expect(isFresh("dist"), "These test the built package: run `npm run build`").toBe(true));

describe.each(RELEASES)("release $number", (release) => {
  const { commands, exports, printed } = release.json("library.json");

  test("the package keeps its commands and the paths that can be imported", () => {
    const { bin } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
    expect(Object.keys(bin)).toEqual(expect.arrayContaining(commands));
    const { resolve } = createRequire(import.meta.url);
    for (const path of exports) expect(() => resolve(posix.join("greenshop", path))).not.toThrow();
  });

  test("a program written against its types still compiles", async () => {
    await expect(checkTypes(release)).resolves.toBe("");
  });

  test("that program prints the same", async () => {
    expect(differences(printed, await runProgram(release))).toEqual([]);
  });
});

test("a build leaves the command executable, as npm makes it so only when it first links it", () => {
  expect(statSync(packagePath("dist/cli/main.js")).mode & 0o111).toBe(0o111);
});
