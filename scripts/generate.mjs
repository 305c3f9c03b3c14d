import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { refresh } from "./staleness.mjs";
import { root, runTool } from "./tools.mjs";

/** Writes the Prisma client, if the schema has changed. */
export function generateClient() {
  refresh("src/store/generated", () =>
    runTool("prisma", "prisma", ["generate", "--no-hints"], {
      // Generating never runs the native schema engine, but Prisma downloads it unless this names an existing file.
      PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
      CHECKPOINT_DISABLE: "1",
    }),
  );
}

/** Compiles the router to WebAssembly, inside a module so that the compiler and the package carry them along. */
export function compileRouter() {
  const folder = "src/solver/relaxation/generated";
  refresh(folder, () => {
    const binary = join(root, folder, "router.wasm");
    const flags = [
      "-O3",
      "--enable",
      "simd",
      "--runtime",
      "stub",
      "--uncheckedBehavior",
      "always",
      "--importMemory",
      "--noExportMemory",
    ];
    runTool("assemblyscript", "asc", ["assembly/router.ts", "--outFile", binary, ...flags]);
    const text = `export const ROUTER = "${readFileSync(binary).toString("base64")}";\n`;
    writeFileSync(join(root, folder, "router.ts"), text);
    rmSync(binary);
  });
}
