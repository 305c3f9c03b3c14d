import { waitUntil } from "../../test/support/wait.ts";
import {
  createPlan,
  figure,
  memoryOf,
  metric,
  millisecondsOf,
  type Process,
  percentile,
  type Rig,
  type Row,
  solve,
} from "./rig.ts";
import { type Event, Subscriber } from "./subscriber.ts";

const CROWD = 10_000;
/** Fewer than the listening socket's backlog. */
const JOINING_AT_ONCE = 1000;
const DROPPED = 200;
/** With these fields, enough to overflow the sockets' own buffers. */
const STALLED_GENERATIONS = 30_000;
const MANY_FIELDS =
  "best { tardiness machine carbon transport makespan } lowerBound run { id status createdAt startedAt }";

function waitForSubscribers(server: Process, count: number): Promise<unknown> {
  return waitUntil(async () => (await metric(server, "feed_subscribers")) === count, `${count} subscribers`);
}

export async function crowd(rig: Rig): Promise<Row[]> {
  const server = await rig.serverFor(CROWD);
  const planId = await createPlan(server, rig.problem("market-large-1"));

  async function watchRun(count: number): Promise<{ subscribers: Subscriber[]; delays: number[]; reads: number }> {
    const runId = await solve(server, planId, { timeLimitSeconds: 10 });
    const readsBefore = await metric(server, "feed_reads_total");
    const arrivals: number[] = [];
    const onGeneration = ({ elapsedSeconds }: Event): void => void arrivals.push(Date.now() - elapsedSeconds * 1000);
    const subscribers: Subscriber[] = [];
    while (subscribers.length < count) {
      const length = Math.min(JOINING_AT_ONCE, count - subscribers.length);
      subscribers.push(...Array.from({ length }, () => new Subscriber(server, runId, { onGeneration })));
      await waitForSubscribers(server, subscribers.length);
    }
    const worker = await rig.worker(1);
    await Promise.all(subscribers.map(({ ended }) => ended));
    await worker.stop();
    for (const { socket } of subscribers) socket.terminate();

    // The run's clock starts in the same turn as this line is logged. `startedAt` is earlier, by the time a claim takes.
    const started = worker.output.stderr.split("\n").find((line) => line.includes('"Run started"'));
    if (!started) throw new Error("The worker did not log the run's start.");
    const clockStart = new Date(JSON.parse(started).time).getTime();
    const delays = arrivals.map((arrival) => arrival - clockStart);
    return { subscribers, delays, reads: (await metric(server, "feed_reads_total")) - readsBefore };
  }

  const one = await watchRun(1);
  const { subscribers, delays, reads } = await watchRun(CROWD);
  const whole = subscribers.filter(({ isWhole }) => isWhole).length;
  return [
    [
      "10,000 subscribers: those that got every generation",
      `${figure(whole)} (${subscribers[0].generation} generations)`,
    ],
    ["10,000 subscribers: p99 delay from search to client", figure(percentile(delays, 99), "ms")],
    ["10,000 subscribers: the server's peak memory", figure((await memoryOf(server)).peakMb, "MB")],
    ["Database reads for 1 and for 10,000 subscribers", `${one.reads} and ${reads}`],
  ];
}

export async function stalledReader(rig: Rig): Promise<Row[]> {
  const server = await rig.server("--no-worker");
  const planId = await createPlan(server, rig.example("toy"));
  const settings = { algorithm: "PAPER_GA", maxGenerations: STALLED_GENERATIONS };

  async function race(withStalled: boolean): Promise<{ seconds: string; stalled?: Subscriber }> {
    const runId = await solve(server, planId, settings);
    const quick = new Subscriber(server, runId, { fields: MANY_FIELDS });
    const stalled = withStalled ? new Subscriber(server, runId, { fields: MANY_FIELDS }) : undefined;
    await waitForSubscribers(server, withStalled ? 2 : 1);
    stalled?.socket.pause();
    const worker = await rig.worker(1);
    const milliseconds = await millisecondsOf(() => quick.ended);
    await worker.stop();
    if (!quick.isWhole) throw new Error("The quick reader missed a generation.");
    return { seconds: figure(milliseconds / 1000, "s", 1), stalled };
  }

  const alone = await race(false);
  const before = await memoryOf(server);
  const { seconds, stalled } = await race(true);
  const during = await memoryOf(server);
  stalled?.socket.resume();
  await stalled?.ended;
  const name = `A reader stalled for ${figure(stalled?.generation ?? 0)} generations`;
  return [
    [`${name}: another's time, without and with it`, `${alone.seconds} and ${seconds}`],
    [`${name}: memory held`, figure(during.liveMb - before.liveMb, "MB", 1)],
    [`${name}: gets them all, and the end`, stalled?.isWhole ? "yes" : "no"],
  ];
}

export async function droppedStreams(rig: Rig): Promise<Row[]> {
  const server = await rig.server("--no-worker");
  const runId = await solve(server, await createPlan(server, rig.example("toy")), {});
  async function openAndDrop(): Promise<number> {
    const subscribers = Array.from({ length: DROPPED }, () => new Subscriber(server, runId));
    await waitForSubscribers(server, DROPPED);
    for (const { socket } of subscribers) socket.terminate();
    await waitForSubscribers(server, 0);
    return (await memoryOf(server)).liveMb;
  }

  // The first round compiles code, which stays.
  const before = await openAndDrop();
  const after = await openAndDrop();
  const listeners = (await metric(server, "feed_subscribers")) + (await metric(server, "feed_readers"));
  const result = `${listeners}; ${figure(before, "MB", 1)} and ${figure(after, "MB", 1)}`;
  return [["200 streams dropped: listeners left; memory before and after", result]];
}
