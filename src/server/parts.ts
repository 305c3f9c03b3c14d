import type { Services } from "../runs/services.ts";
import type { KeyRing } from "./key-ring.ts";
import type { ServerMetrics } from "./metrics.ts";
import type { Quotas } from "./quotas.ts";

/** What every transport works with. */
export interface ServerParts {
  services: Services;
  keys: KeyRing;
  quotas: Quotas;
  metrics: ServerMetrics;
}
