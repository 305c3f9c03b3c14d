import { useQuery } from "@tanstack/react-query";
import { ShopDocument, type ShopQuery } from "../api/generated/operations.ts";
import { request, withLargestPage } from "../api/request.ts";

type Lists = NonNullable<ShopQuery["plan"]>;

/** The names that forms offer. `jobs` are the newest. */
export type Shop = { [List in keyof Lists]: Lists[List]["nodes"] };

/** Undefined until it has loaded. */
export function useShop(id: string): Shop | undefined {
  const plan = useQuery({
    queryKey: ["api", "shop", { id }],
    // A form takes its first values from it, so it must not begin with an old one.
    gcTime: 0,
    queryFn: ({ signal }) => withLargestPage((first) => request(ShopDocument, { id, first }, { signal })),
  }).data?.plan;
  if (!plan) return undefined;
  return Object.fromEntries(Object.entries(plan).map(([list, { nodes }]) => [list, nodes])) as Shop;
}
