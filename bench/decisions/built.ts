import { pathToFileURL } from "node:url";
import { packagePath } from "../../src/settings/package.ts";

// The build is what is measured: from source, each thread would first compile TypeScript.
const built = (name: string): string => pathToFileURL(packagePath(`dist/${name}.js`)).href;

export const { advise, explain }: typeof import("../../src/decisions/explain.ts") = await import(
  built("decisions/explain")
);
export const { quoteJob }: typeof import("../../src/decisions/quote.ts") = await import(built("decisions/quote"));
export const { solveScenario }: typeof import("../../src/solver/solve.ts") = await import(built("solver/solve"));
