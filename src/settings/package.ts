import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A path inside this package, whether the code runs from src or from dist. */
export function packagePath(relativePath: string): string {
  return fileURLToPath(new URL(`../../${relativePath}`, import.meta.url));
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version;
}
