import type { ReactNode } from "react";
import { useCanEdit } from "../api/viewer.ts";

/** Around controls that a read-only key could not use. */
export function EditorsOnly({ children }: { children: ReactNode }): ReactNode {
  return useCanEdit() && children;
}
