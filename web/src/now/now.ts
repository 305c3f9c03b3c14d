import { useEffect, useState } from "react";
import { type OutlookInput, type PlanHeadFragment, PresentHourDocument } from "../api/generated/operations.ts";
import { request } from "../api/request.ts";
import { useViewer } from "../api/viewer.ts";
import { readStored, writeStored } from "../state/storage.ts";
import { createStore, useStore } from "../state/store.ts";
import { PlanClock } from "../words/clock.ts";

const MINUTE_MS = 60_000;
const LOOK_MS = 2000;

export interface Now {
  hour: number;
  /** Where the hour comes from. The clock says nothing about a plan that has no dates, or has not begun. */
  source: "clock" | "user" | "none";
  /** For this tab only. Undefined goes back to the clock. */
  set(hour: number | undefined): void;
}

/** By plan, and counted from its first hour 0, so that it keeps its place when the plan is rolled on. */
const chosen = createStore(new Map<string, string | undefined>());

/** The server's time, to the minute, so that all the screens in a shop agree. */
function useMinute(): number {
  const offsetMs = useViewer().data?.clockOffsetMs ?? 0;
  const minute = Math.floor((Date.now() + offsetMs) / MINUTE_MS);
  const [, setMinute] = useState(minute);
  useEffect(() => {
    const timer = setInterval(() => setMinute(Math.floor((Date.now() + offsetMs) / MINUTE_MS)), LOOK_MS);
    return () => clearInterval(timer);
  }, [offsetMs]);
  return minute;
}

export function useNow(plan: PlanHeadFragment): Now {
  const storedAs = `greenshop.now.${plan.id}`;
  const stored = useStore(chosen).get(storedAs) ?? readStored("sessionStorage", storedAs);
  const minute = useMinute();
  function set(hour: number | undefined): void {
    const text = hour === undefined ? undefined : String(hour + plan.rolledHours);
    writeStored("sessionStorage", storedAs, text);
    chosen.set(new Map(chosen.get()).set(storedAs, text));
  }
  if (stored !== undefined) return { hour: Math.max(0, Number(stored) - plan.rolledHours), source: "user", set };
  const clock = new PlanClock(plan);
  const hour = clock.origin ? clock.hourOf(new Date(minute * MINUTE_MS).toISOString()) : -1;
  return hour >= 0 ? { hour, source: "clock", set } : { hour: 0, source: "none", set };
}

/** A request may not name a now that lies before a report. This is the earliest that it may name, from `now` on. */
export async function presentHour(plan: PlanHeadFragment, now: Now): Promise<number | undefined> {
  const input: OutlookInput = { planId: plan.id, nowHour: now.hour };
  const present = plan.publishedRun && (await request(PresentHourDocument, { input })).outlook.schedule?.nowHour;
  return (present ?? now.hour) || undefined;
}

/** What a report is stamped with. Only the clock is trusted over the reports so far. */
export function reportHour(now: Now, outlookHour: number): number {
  return now.source === "none" ? outlookHour : now.hour;
}
