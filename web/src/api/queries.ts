import { QueryClient, type UseQueryOptions, type UseQueryResult, useQuery } from "@tanstack/react-query";
import { useRef } from "react";
import { isPassing, type Operation, request } from "./request.ts";

const RETRY_MS = 3000;
/** How often a page asks about work that is queued or running and that it does not subscribe to. */
export const POLL_MS = 2000;

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      retry: (failures, error) => isPassing(error) && failures < 1,
      retryDelay: 500,
      refetchInterval: ({ state }) => pollWhile(false, state.error),
      // A server on the same machine answers even when the browser believes that it is offline.
      networkMode: "always",
    },
    mutations: { networkMode: "always" },
  },
});

/** For `refetchInterval`. A page that lost its server keeps asking, so that a wall screen recovers unattended. */
export function pollWhile(isBusy: boolean, error: unknown, intervalMs = POLL_MS): number | false {
  if (isPassing(error)) return RETRY_MS;
  return isBusy && !error ? intervalMs : false;
}

export function useApi<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  options: Omit<UseQueryOptions<Result>, "queryKey" | "queryFn"> = {},
): UseQueryResult<Result> {
  return useQuery({
    queryKey: ["api", operation.toString(), variables],
    queryFn: ({ signal }) => request(operation, variables, { signal }),
    ...options,
  });
}

/** After a change, to these plans or to any. Schedules are left alone: they follow their own version. */
export function refreshPages(planIds?: Set<string | null>): Promise<void> {
  return queryClient.invalidateQueries({
    queryKey: ["api"],
    predicate({ queryKey: [, , variables] }) {
      const id = String(Object(variables).id);
      return !planIds || !id.startsWith("plan_") || planIds.has(id);
    },
  });
}

type WithKey = <Input extends object>(input: Input) => Input & { idempotencyKey: string };

/** Gives the same input the same key until told to forget it, so that trying again after a lost answer starts no second search. */
export function useIdempotency(): [withKey: WithKey, forget: () => void] {
  const last = useRef({ input: "", key: "" });
  const withKey: WithKey = (input) => {
    if (last.current.input !== JSON.stringify(input)) {
      // `randomUUID` is missing on plain HTTP.
      last.current = { input: JSON.stringify(input), key: crypto.getRandomValues(new Uint32Array(4)).join("-") };
    }
    return { ...input, idempotencyKey: last.current.key };
  };
  return [withKey, () => Object.assign(last.current, { input: "" })];
}
