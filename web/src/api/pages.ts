import { keepPreviousData, type UseQueryResult, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import type { PageFragment } from "./generated/operations.ts";
import { pollWhile, useApi } from "./queries.ts";
import { type Operation, request, withLargestPage } from "./request.ts";

export const PAGE_ROWS = 20;
/** In one request. Rows may be large, and an answer's size is limited too. */
const MOST_WHOLE_ROWS = 1000;

interface Connection<Row> {
  totalCount: number;
  pageInfo: PageFragment;
  nodes: Row[];
}

export interface Paging {
  /** From 0. */
  page: number;
  totalCount: number;
  previous?(): void;
  next?(): void;
}

export interface Pages<Result, Row> {
  query: UseQueryResult<Result>;
  rows: Row[];
  paging: Paging;
}

/** One page of a connection at a time. Other variables lead back to the first page. */
export function usePages<Result, Variables extends { first: number; after?: string | null }, Row>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Omit<Variables, "first" | "after">>,
  pick: (result: Result) => Connection<Row> | null | undefined,
  isBusy: (row: Row) => boolean = () => false,
): Pages<Result, Row> {
  const list = JSON.stringify(variables);
  const [trail, setTrail] = useState({ list, cursors: [] as (string | null)[] });
  const cursors = trail.list === list ? trail.cursors : [];
  const query = useApi(operation, { ...variables, first: PAGE_ROWS, after: cursors.at(-1) } as Variables, {
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => pollWhile(Boolean(state.data && pick(state.data)?.nodes.some(isBusy)), state.error),
  });
  const connection = query.data && pick(query.data);
  const turn = (to: (string | null)[]) => (): void => {
    if (!query.isPlaceholderData) setTrail({ list, cursors: to });
  };
  return {
    query,
    rows: connection?.nodes ?? [],
    paging: {
      page: cursors.length,
      totalCount: connection?.totalCount ?? 0,
      previous: cursors.length > 0 ? turn(cursors.slice(0, -1)) : undefined,
      next: connection?.pageInfo.hasNextPage ? turn([...cursors, connection.pageInfo.endCursor]) : undefined,
    },
  };
}

/** All the pages of a connection, for a table that sorts by what the API cannot. */
export function useWholeList<Result, Variables extends { first: number; after?: string | null }, Row>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Omit<Variables, "first" | "after">>,
  pick: (result: Result) => Connection<Row> | null | undefined,
  enabled = true,
): UseQueryResult<Row[]> {
  return useQuery({
    enabled,
    queryKey: ["api", operation.toString(), variables, "whole"],
    async queryFn({ signal }) {
      const rows: Row[] = [];
      for (let after: string | null = null; ; ) {
        const read = (first: number): Promise<Result> =>
          request(operation, { ...variables, first: Math.min(first, MOST_WHOLE_ROWS), after } as Variables, { signal });
        const page = pick(await withLargestPage(read));
        rows.push(...(page?.nodes ?? []));
        if (!page?.pageInfo.hasNextPage) return rows;
        after = page.pageInfo.endCursor;
      }
    },
  });
}

/** One page at a time of a list that is already here. Another `order` leads back to the first page. */
export function useLocalPages<Row>(all: Row[], order?: string): { rows: Row[]; paging: Paging } {
  const [turned, setTurned] = useState({ order, page: 0 });
  const wanted = turned.order === order ? turned.page : 0;
  const setPage = (page: number): void => setTurned({ order, page });
  const lastPage = Math.max(0, Math.ceil(all.length / PAGE_ROWS) - 1);
  const page = Math.min(wanted, lastPage);
  return {
    rows: all.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS),
    paging: {
      page,
      totalCount: all.length,
      previous: page > 0 ? () => setPage(page - 1) : undefined,
      next: page < lastPage ? () => setPage(page + 1) : undefined,
    },
  };
}
