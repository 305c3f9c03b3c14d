// Writes the Prisma client to src/store/generated.
import { runTool } from "./tools.mjs";

runTool("prisma", "prisma", ["generate", "--no-hints"], {
  // Generating never runs the native schema engine, but Prisma downloads it unless this names an existing file.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  CHECKPOINT_DISABLE: "1",
});
