import { Command } from "commander";
import type { Flags } from "../settings/settings.ts";
import type { Daemon } from "./daemon.ts";
import { dataDirOption } from "./database.ts";

export function serveCommand(): Command {
  return new Command("serve")
    .description("serve the GraphQL API and the dashboard, and solve the runs that are asked for")
    .option("--port <number>", "the port to listen on; 0 takes any free one (4000)")
    .option("--host <address>", "the address to listen on; any but loopback needs an API key (127.0.0.1)")
    .addOption(dataDirOption())
    .option("--no-worker", "leave the runs to `greenshop worker` processes")
    .action(async (flags: Flags) => {
      const { runDaemon } = await import("./daemon.ts");
      await runDaemon(flags, "server", serve);
    });
}

async function serve({ services, dataPlace, onStop }: Daemon): Promise<void> {
  const { startServer } = await import("../server/server.ts");
  const { ANSWER_HEAVILY } = await import("../server/heavy-answers.ts");
  const { warmQuoter } = await import("../decisions/quote.ts");
  const { warmSearchThreads } = await import("../solver/threads/search-thread.ts");
  const { startWorker } = await import("../runs/worker.ts");
  const { loadExamples, showExample } = await import("./first-start.ts");
  const { settings, logger } = services;

  const server = await startServer(services);
  onStop(() => server.close());
  // Only now, so that a start which finds its port taken leaves the database empty for the next one.
  const examplePlanId = settings.databaseUrl ? undefined : await loadExamples(services);
  warmQuoter();
  services.heavy.keepWarm(ANSWER_HEAVILY.module);
  if (settings.worker) {
    warmSearchThreads(settings.workerThreads);
    onStop(startWorker(services).stop);
  }
  logger.info({ url: server.url, worker: settings.worker }, "Listening");

  console.log(`
Greenshop is running. Ctrl-C stops it.
  Dashboard          ${server.url}/
  API and GraphiQL   ${server.url}/graphql
  Data               ${dataPlace}
`);
  if (examplePlanId && settings.worker) {
    showExample(services, examplePlanId, server.url).catch((error) => {
      logger.warn({ err: error }, "The example was not solved");
    });
  }
}
