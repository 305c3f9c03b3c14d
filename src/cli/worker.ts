import { Command } from "commander";
import type { Flags } from "../settings/settings.ts";
import type { Daemon } from "./daemon.ts";
import { dataDirOption } from "./database.ts";

export function workerCommand(): Command {
  return new Command("worker")
    .description("solve queued runs; any number of workers may share one database")
    .option("--port <number>", "serve health and metrics on this port (none)")
    .option("--host <address>", "the address for health and metrics (127.0.0.1)")
    .addOption(dataDirOption())
    .action(async ({ port, ...flags }: Flags) => {
      const { runDaemon } = await import("./daemon.ts");
      await runDaemon({ ...flags, workerPort: port }, "guest", work);
    });
}

async function work({ services, onStop }: Daemon): Promise<void> {
  const { startProbes } = await import("../runs/probes.ts");
  const { warmSearchThreads } = await import("../solver/threads/search-thread.ts");
  const { startWorker } = await import("../runs/worker.ts");
  const { host, workerPort, workerThreads } = services.settings;

  const probes = workerPort === undefined ? undefined : await startProbes(services, host, workerPort);
  if (probes) onStop(probes.close);
  warmSearchThreads(services.settings.workerThreads);
  onStop(startWorker(services).stop);
  services.logger.info({ threads: workerThreads, url: probes?.url }, "Waiting for runs");
}
