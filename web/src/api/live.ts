import { useEffect, useState } from "react";
import { keepTrying, subscribe } from "./follow.ts";
import { EventCursorDocument, PlanChangesDocument, RunChangesDocument } from "./generated/operations.ts";
import { refreshPages } from "./queries.ts";
import { request, unreachable } from "./request.ts";

/** An ERP system may post many changes a second. The page reads itself again at most this often. */
const PAUSE_MS = 300;

/** Gathers the plans that have changed, and refreshes for them one round at a time. Null stands for all of them. */
function refresher(): (planId: string | null) => void {
  let changed = new Set<string | null>();
  let isBusy = false;
  return async (planId) => {
    changed.add(planId);
    if (isBusy) return;
    for (isBusy = true; changed.size > 0; ) {
      const planIds = changed;
      changed = new Set();
      await refreshPages(planIds.has(null) ? undefined : planIds);
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    }
    isBusy = false;
  };
}

function followChanges(signal: AbortSignal, setLost: (isLost: boolean) => void): void {
  const refresh = refresher();
  async function attempt(): Promise<void> {
    const { eventCursor: after } = await request(EventCursorDocument, {}, { signal });
    // What happened before this point is read afresh, and what follows it is sent.
    refresh(null);
    const both = new AbortController();
    signal.addEventListener("abort", () => both.abort(), both);
    if (signal.aborted) return;
    const listener = {
      signal: both.signal,
      onConnected: () => setLost(false),
      onEvent: ({ change }: { change: { planId: string | null } }) => refresh(change.planId),
    };
    const streams = [PlanChangesDocument, RunChangesDocument].map((each) => subscribe(each, { after }, listener));
    // These streams have no end of their own, so whatever ends one is a reason to begin again.
    await Promise.race(streams).catch(() => {});
    both.abort();
    throw unreachable();
  }
  keepTrying(attempt, { signal, onInterrupted: () => setLost(true) }).catch(() => setLost(true));
}

/** Keeps every page up to date for as long as it is mounted. Returns whether the connection is lost. */
export function useLiveUpdates(): boolean {
  const [isLost, setLost] = useState(false);
  useEffect(() => {
    const controller = new AbortController();
    followChanges(controller.signal, setLost);
    return () => controller.abort();
  }, []);
  return isLost;
}
