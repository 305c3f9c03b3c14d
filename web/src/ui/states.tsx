import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { isPassing } from "../api/request.ts";
import type { PlanClock } from "../words/clock.ts";
import { Icon } from "./icon.tsx";

export function Empty({
  title,
  children,
  action,
}: {
  title: string;
  children: ReactNode;
  action?: ReactNode;
}): ReactNode {
  return (
    <div className="state">
      <h3>{title}</h3>
      <p>{children}</p>
      {action}
    </div>
  );
}

export function Loading({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="state loading" role="status">
      <span className="spinner" />
      <p>{children}</p>
    </div>
  );
}

export function Missing({ thing }: { thing: string }): ReactNode {
  const home = (
    <Link className="button" href="/plans">
      Go to the plans
    </Link>
  );
  return (
    <Empty title={`There is no such ${thing}`} action={home}>
      It may have been deleted, or the address may be mistyped.
    </Empty>
  );
}

export function Notice({ tone, children }: { tone: "error" | "warning"; children: ReactNode }): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === "error" ? "alert" : "status"}>
      <Icon name="alert" />
      <div>{children}</div>
    </div>
  );
}

interface WarningsProps {
  warnings: { message: string }[];
  clock?: PlanClock;
  mostOpen?: number;
}

/** The first few are shown, and the rest unfold. */
export function Warnings({ warnings, clock, mostOpen = 3 }: WarningsProps): ReactNode {
  const messages = warnings.map(({ message }) => clock?.reword(message) ?? message);
  const rest = messages.slice(mostOpen);
  return (
    messages.length > 0 && (
      <Notice tone="warning">
        {messages.slice(0, mostOpen).join("\n")}
        {rest.length > 0 && (
          <details>
            <summary>{rest.length} more</summary>
            {rest.join("\n")}
          </details>
        )}
      </Notice>
    )
  );
}

export function ErrorNotice({ error, clock }: { error: Error | null | undefined; clock?: PlanClock }): ReactNode {
  return error && <Notice tone="error">{clock?.reword(error.message) ?? error.message}</Notice>;
}

interface LoadedProps<Data> {
  query: UseQueryResult<Data>;
  /** As in "Loading the plans". */
  what: string;
  children(data: Data): ReactNode;
}

/** What has once arrived stays on the page if a later request fails. */
export function Loaded<Data>({ query, what, children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  // While it tries again, the query has only the reason of its last attempt.
  const error = query.error ?? query.failureReason;
  if (!error) return <Loading>Loading {what}…</Loading>;
  return (
    <div className="state" role="alert">
      <h3>Could not load {what}</h3>
      <p>
        {error.message} {isPassing(error) && "This page keeps trying."}
      </p>
      <button type="button" className="button" onClick={() => query.refetch()}>
        Try again
      </button>
    </div>
  );
}
