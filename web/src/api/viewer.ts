import { type UseQueryResult, useQuery } from "@tanstack/react-query";
import { ViewerDocument } from "./generated/operations.ts";
import { request } from "./request.ts";

interface Viewer {
  readOnly: boolean;
  /** How far the server's clock is ahead of this computer's. */
  clockOffsetMs: number;
}

export function useViewer(): UseQueryResult<Viewer> {
  return useQuery({
    queryKey: ["viewer"],
    async queryFn({ signal }) {
      const { readOnly, serverTime } = await request(ViewerDocument, {}, { signal });
      return { readOnly, clockOffsetMs: Date.parse(serverTime) - Date.now() };
    },
    staleTime: 600_000,
  });
}

export function useCanEdit(): boolean {
  return useViewer().data?.readOnly === false;
}
