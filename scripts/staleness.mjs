import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./tools.mjs";

/** What each product is made from. Contents are compared, as a checkout gives files arbitrary times. */
const SOURCES = {
  "src/store/generated": ["prisma/schema.prisma", "package-lock.json"],
  "src/solver/relaxation/generated": ["assembly", "package-lock.json", "scripts/generate.mjs"],
  dist: ["src", "web", "schema.graphql", "tsconfig.json", "package-lock.json", "scripts"],
};

const stampOf = (product) => join(root, product, ".source-hash");

export function sourceHash(product) {
  const hash = createHash("sha256");
  const add = (path) => {
    const file = statSync(join(root, path), { throwIfNoEntry: false });
    if (file?.isFile()) hash.update(`${path}\0`).update(readFileSync(join(root, path)));
    if (!file?.isDirectory()) return;
    for (const name of readdirSync(join(root, path)).sort()) if (name !== "node_modules") add(`${path}/${name}`);
  };
  for (const path of SOURCES[product]) add(path);
  return hash.digest("hex");
}

export function isFresh(product) {
  return existsSync(stampOf(product)) && readFileSync(stampOf(product), "utf8") === sourceHash(product);
}

/** Runs `make` if the product is missing or its sources have changed. */
export function refresh(product, make) {
  if (isFresh(product)) return;
  const hash = sourceHash(product);
  make();
  writeFileSync(stampOf(product), hash);
}

/** Whether every package that the lock file needs is there, in its version. */
export function isInstalled() {
  const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), "utf8"));
  return Object.entries(readJson("package-lock.json").packages).every(([path, { version, optional, devOptional }]) => {
    if (!existsSync(join(root, path, "package.json"))) return optional || devOptional;
    return path === "" || readJson(path, "package.json").version === version;
  });
}
