import { type DOMAttributes, type MouseEvent, type RefObject, useEffect, useRef } from "react";
import { type Bar, type Chart, type Item, type Lane, nearestItem } from "./chart.ts";
import type { Mover } from "./desk.ts";
import { isMovable, pickUp, snapped } from "./moving.ts";
import type { Size } from "./pen.ts";
import { hourAcross, shareOf, type Viewing } from "./use-view.ts";
import { pan, zoom } from "./view.ts";

const REACH_PIXELS = 4;
const SNAP_PIXELS = 6;
const WHEEL_PIXELS_TO_DOUBLE = 200;

interface Handling {
  chart: Chart;
  viewing: Viewing;
  mover?: Mover;
  toggleFollow(item: Item | undefined): void;
}

interface Drag {
  x: number;
  y: number;
  hasMoved: boolean;
  /** Without one, the drag pans the chart. */
  bar?: Bar;
}

export function usePointer(
  plot: RefObject<HTMLElement | null>,
  { width, rem }: Size,
  { chart, viewing, mover, toggleFollow }: Handling,
  point: (item: Item | undefined) => void,
): DOMAttributes<HTMLElement> {
  const { change } = viewing;
  const drag = useRef<Drag>({ x: 0, y: 0, hasMoved: false });

  // React's own wheel listener is passive, and could not keep the browser from zooming the page.
  useEffect(() => {
    const element = plot.current as HTMLElement;
    function onWheel(event: WheelEvent): void {
      const { left, width } = element.getBoundingClientRect();
      const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
      if (event.ctrlKey || event.metaKey) {
        const [factor, share] = [2 ** (-event.deltaY / WHEEL_PIXELS_TO_DOUBLE), (event.clientX - left) / width];
        change((current) => zoom(current, factor, current.from + share * (current.to - current.from)));
      } else if (sideways) change((current) => pan(current, (event.deltaX || event.deltaY) / width));
      else return;
      event.preventDefault();
    }
    element.addEventListener("wheel", onWheel, { passive: false });
    return () => element.removeEventListener("wheel", onWheel);
  }, [plot, change]);

  /** `y` is in rem. */
  function placeOf({ currentTarget, clientX, clientY }: MouseEvent): { share: number; y: number; lane?: Lane } {
    const box = currentTarget.getBoundingClientRect();
    const y = Math.min(chart.height, (clientY - box.top) / rem);
    return { share: (clientX - box.left) / width, y, lane: chart.lanes.findLast(({ top }) => top <= y) };
  }

  function itemAt(event: MouseEvent): Item | undefined {
    const { share, y, lane } = placeOf(event);
    const hour = hourAcross(viewing, share);
    return lane && nearestItem(lane, hour, hourAcross(viewing, share + REACH_PIXELS / width) - hour, y);
  }

  function carry(bar: Bar, event: MouseEvent): void {
    const share = shareOf(viewing, bar.startHour) + (event.clientX - drag.current.x) / width;
    const machine = placeOf(event).lane?.machine?.name ?? mover?.move?.machine ?? bar.operation.machine.name;
    const move = { ...pickUp(bar), machine, startHour: hourAcross(viewing, share), isHeld: true };
    // A fold is too narrow to aim into, so a drop there means the morning after it.
    const opening = viewing.timeline.foldOf(move.startHour)?.endHour;
    const isNear = (hour: number): boolean =>
      hour === opening || Math.abs(shareOf(viewing, hour) - share) * width <= SNAP_PIXELS;
    // A drag straight up or down changes only the machine.
    mover?.onMove(isNear(bar.startHour) ? { ...move, startHour: bar.startHour } : snapped(chart, move, isNear));
  }

  return {
    onPointerDown(event) {
      const item = itemAt(event);
      drag.current = {
        x: event.clientX,
        y: event.clientY,
        hasMoved: false,
        bar: mover && isMovable(item) ? item : undefined,
      };
      if (event.button === 0) event.currentTarget.setPointerCapture(event.pointerId);
    },
    onPointerMove(event) {
      const { x, y, hasMoved, bar } = drag.current;
      const distance = Math.hypot(event.clientX - x, bar ? event.clientY - y : 0);
      const isDragging =
        event.currentTarget.hasPointerCapture(event.pointerId) && (hasMoved || distance > REACH_PIXELS);
      point(isDragging ? undefined : itemAt(event));
      if (!isDragging) return;
      drag.current.hasMoved = true;
      // Escape has put it back.
      if (bar && hasMoved && !mover?.move) return;
      if (bar) return carry(bar, event);
      drag.current.x = event.clientX;
      change((current) => pan(current, (x - event.clientX) / width));
    },
    onPointerUp() {
      if (mover?.move?.isHeld) mover.onMove({ ...mover.move, isHeld: false });
    },
    onPointerCancel() {
      if (mover?.move?.isHeld) mover.onMove(undefined);
    },
    onClick(event) {
      if (drag.current.hasMoved) return;
      const item = itemAt(event);
      point(item);
      toggleFollow(item);
    },
  };
}
