/** In order of end, each cheaper than all that end sooner. Sorts `routes`. */
export function undominated<Route extends { end: number; cost: number }>(routes: Route[]): Route[] {
  const front: Route[] = [];
  for (const route of routes.sort((one, other) => one.end - other.end || one.cost - other.cost)) {
    if (front.length === 0 || route.cost < front[front.length - 1].cost) front.push(route);
  }
  return front;
}

/** Keeps the fastest, the cheapest, and others evenly between them. */
export function spread<Route>(front: Route[], count: number): Route[] {
  if (front.length <= count) return front;
  const stride = (front.length - 1) / (count - 1);
  return Array.from({ length: count }, (_, index) => front[Math.round(index * stride)]);
}
