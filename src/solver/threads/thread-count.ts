import { usableCores } from "../../threads/cores.ts";
import type { SearchSettings } from "../options.ts";

/** Only `HGA` uses more than one. */
export function threadCountOf({ algorithm, threads }: Pick<SearchSettings, "algorithm" | "threads">): number {
  return (algorithm ?? "HGA") === "HGA" ? (threads ?? usableCores()) : 1;
}
