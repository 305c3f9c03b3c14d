import { refresh } from "./staleness.mjs";
import { runTool } from "./tools.mjs";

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
