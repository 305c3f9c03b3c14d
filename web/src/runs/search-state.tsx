import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { RunStatus } from "../api/generated/operations.ts";
import { refreshPages } from "../api/queries.ts";
import { EditorsOnly } from "../ui/editors-only.tsx";
import { Icon } from "../ui/icon.tsx";
import { Empty, ErrorNotice, Loading, Notice } from "../ui/states.tsx";

// What runs and sweeps have in common.

interface Search {
  status: RunStatus;
  queuePosition: number | null;
  failureReason: string | null;
}

export function CancelButton({ cancel }: { cancel(): Promise<unknown> }): ReactNode {
  const cancelling = useMutation({ mutationFn: cancel, onSuccess: () => refreshPages() });
  return (
    <EditorsOnly>
      <ErrorNotice error={cancelling.error} />
      <button
        type="button"
        className="button"
        title="Stops the search and keeps what it has found"
        disabled={cancelling.isPending}
        onClick={() => cancelling.mutate()}
      >
        <Icon name="close" /> Cancel
      </button>
    </EditorsOnly>
  );
}

export function SearchNotices({ search, isInterrupted }: { search: Search; isInterrupted: boolean }): ReactNode {
  return (
    <>
      {isInterrupted && (
        <Notice tone="warning">The connection is lost. Reconnecting… Nothing is missed: the page will catch up.</Notice>
      )}
      {search.status === "FAILED" && (
        <Notice tone="error">
          <strong>The search failed.</strong> {search.failureReason}
        </Notice>
      )}
    </>
  );
}

export function NoScheduleYet({ search: { status, queuePosition } }: { search: Search }): ReactNode {
  if (status === "RUNNING") return <Loading>Looking for a first schedule…</Loading>;
  if (status !== "QUEUED")
    return <Empty title="No schedule">The search ended before it found one. Start it again from its plan.</Empty>;
  return (
    <Empty title={`Waiting for a worker${queuePosition ? `: number ${queuePosition} in the queue` : ""}`}>
      It starts by itself when cores are free, and you can leave this page. If nothing else is running, start{" "}
      <code>greenshop worker</code>.
    </Empty>
  );
}
