import { extname } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "../plan/faults/fault.ts";
import { createLogger } from "../settings/logger.ts";
import { openDatabase } from "../store/database.ts";
import { isDatabaseUnavailable } from "../store/outage.ts";
import { QueueFullError } from "../threads/pool.ts";
import { heldBytes } from "../threads/reserve.ts";
import type { HeavyCall, HeavyOrder, HeavyOutcome, HeavyReply, HeavyStart } from "./heavy-messages.ts";
import { assembleServices, type Services } from "./services.ts";

/** The other end of `HeavyThread`. It hears no notices and does no upkeep. */

type Tasks = Record<string, (services: Services, input: unknown, signal: AbortSignal) => unknown>;

const { settings, databaseUrl, warmModule }: HeavyStart = workerData;
const logger = createLogger(settings.logLevel);
const send = (reply: HeavyReply): void => parentPort?.postMessage(reply);
const services = assembleServices(settings, openDatabase(databaseUrl, logger), logger, {
  ended: { inc: (ended) => send({ ended }) },
  generations: { inc: (generations) => send({ generations }) },
});
const underWay = new Map<number, AbortController>();

function load(module: string): Promise<Tasks> {
  return import(new URL(`../${module}${extname(import.meta.url)}`, import.meta.url).href);
}

async function perform({ module, name, input }: HeavyCall, signal: AbortSignal): Promise<HeavyOutcome> {
  try {
    await services.queue.start();
    return { result: await (await load(module))[name](services, input, signal) };
  } catch (error) {
    if (error instanceof QueueFullError) return { whyFull: error.message };
    if (error instanceof InputError) return { faults: error.faults };
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    return { failure: Object.assign(new Error(message), { stack }), isOutage: isDatabaseUnavailable(error) };
  }
}

parentPort?.on("message", async (order: HeavyOrder) => {
  if ("abort" in order) return underWay.get(order.abort)?.abort(order.reason);
  const controller = new AbortController();
  underWay.set(order.id, controller);
  const outcome = await perform(order, controller.signal);
  underWay.delete(order.id);
  send({ ...outcome, id: order.id, heldBytes: heldBytes() });
});

if (warmModule) void load(warmModule);
