import { createContext, type ReactNode } from "react";
import type { Bar } from "./chart.ts";

/** An operation that the planner has picked up, and where it is to go. Nothing is stored until it is pinned. */
export interface Move {
  barId: string;
  job: string;
  operation: string;
  machine: string;
  startHour: number;
  /** The pointer still holds it. */
  isHeld?: boolean;
}

export interface Mover {
  move?: Move;
  /** Where the moved operation can run, once that is known. */
  machines?: Set<string>;
  isBroken: boolean;
  onMove(move: Move | undefined): void;
  onPin(): void;
}

/** What the day's page adds to a chart. */
export interface Desk {
  /** A read-only key has none. */
  mover?: Mover;
  /** The ids of the bars to bring out, while the others are dimmed. */
  marked?: Set<string>;
  machineAddress(machine: string): string;
  machineActions(machine: string): ReactNode;
  stepActions(bar: Bar): ReactNode;
  energyActions: ReactNode;
  /** It takes the place of the followed job. */
  panel?: ReactNode;
}

export const DeskContext = createContext<Desk | undefined>(undefined);
