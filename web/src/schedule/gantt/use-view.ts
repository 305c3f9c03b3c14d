import { useCallback, useMemo, useState } from "react";
import { keepInside, type View, wholeView } from "./view.ts";

export const ZOOM_STEP = 1.6;

export interface Viewing {
  view: View;
  whole: View;
  change(next: (view: View) => View): void;
}

/** A chart that shows everything goes on doing so as the schedule changes. A zoomed one stays where it is. */
export function useView(makespanHours: number): Viewing {
  const [zoomed, setZoomed] = useState<View>();
  const whole = useMemo(() => wholeView(makespanHours), [makespanHours]);
  const view = useMemo(() => keepInside(zoomed ?? whole, whole), [zoomed, whole]);
  const change = useCallback(
    (next: (view: View) => View): void =>
      setZoomed((current) => {
        const changed = keepInside(next(keepInside(current ?? whole, whole)), whole);
        return changed === whole ? undefined : changed;
      }),
    [whole],
  );
  return { view, whole, change };
}
