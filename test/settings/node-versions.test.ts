import { readFileSync } from "node:fs";
import { minVersion, satisfies } from "semver";
import { expect, test } from "vitest";
import { packagePath } from "../../src/settings/package.ts";
import type { Json } from "../support/clients.ts";

const read = (path: string) => readFileSync(packagePath(path), "utf8");

test("the README names exactly the packages that ask for a later Node than we do", () => {
  const { packages } = JSON.parse(read("package-lock.json"));
  const oldest = minVersion(packages[""].engines.node);
  const later = Object.entries<Json>(packages)
    .filter(([, { engines }]) => engines?.node && !satisfies(oldest, engines.node))
    .map(([path]) => path.split("node_modules/").at(-1));
  const named = /^- (`[^:]*?) declare Node 22/m.exec(read("README.md"))?.[1].match(/(?<=`)[@\w/-]+(?=`)/g);
  expect(named?.sort()).toEqual([...new Set(later)].sort());
});
