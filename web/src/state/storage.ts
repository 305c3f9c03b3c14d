import { useState } from "react";

type Area = "localStorage" | "sessionStorage";

/** A browser that blocks storage throws on any use of it. The page then works, and remembers nothing. */
export function readStored(area: Area, name: string): string | undefined {
  try {
    return window[area].getItem(name) ?? undefined;
  } catch {
    return undefined;
  }
}

export function writeStored(area: Area, name: string, value: string | undefined): void {
  try {
    if (value === undefined) window[area].removeItem(name);
    else window[area].setItem(name, value);
  } catch {
    // See above.
  }
}

/** A choice that this browser remembers. */
export function useRemembered(area: Area, name: string): [string | undefined, (value: string | undefined) => void] {
  const [value, setValue] = useState(() => readStored(area, name));
  function remember(next: string | undefined): void {
    writeStored(area, name, next);
    setValue(next);
  }
  return [value, remember];
}
