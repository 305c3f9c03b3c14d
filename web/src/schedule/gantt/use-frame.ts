import { type RefObject, useLayoutEffect, useState } from "react";
import { remPixels } from "../../ui/chart-style.ts";
import type { Size } from "./pen.ts";

/** The size of the visible part of the plot. It is a new object, too, when a font arrives and text must be redrawn. */
export function useFrame(scroller: RefObject<HTMLElement | null>, plot: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState<Size>({ width: 0, height: 0, rem: 16 });
  useLayoutEffect(() => {
    const [outer, inner] = [scroller.current, plot.current];
    if (!outer || !inner) return;
    const measure = (): void =>
      setSize({
        width: inner.clientWidth,
        height: Math.min(outer.clientHeight, inner.clientHeight),
        rem: remPixels(),
      });
    const observer = new ResizeObserver(measure);
    observer.observe(outer);
    observer.observe(inner);
    document.fonts.addEventListener("loadingdone", measure);
    measure();
    return () => {
      observer.disconnect();
      document.fonts.removeEventListener("loadingdone", measure);
    };
  }, [scroller, plot]);
  return size;
}
