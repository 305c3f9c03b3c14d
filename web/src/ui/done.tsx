import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useEffect, useEffectEvent } from "react";
import { refreshPages } from "../api/queries.ts";
import { createStore, useStore } from "../state/store.ts";
import type { PlanClock } from "../words/clock.ts";
import { besidesLateness } from "../words/labels.ts";
import { Button } from "./button.tsx";
import { IconButton } from "./icon.tsx";
import { ErrorNotice, Warnings } from "./states.tsx";

export interface Deed {
  text: string;
  warnings?: { message: string }[];
  /** For the moments in the warnings. */
  clock?: PlanClock;
  undo?(): Promise<unknown>;
}

const BRIEF_MS = 5000;

/** The latest is last. Those before it are kept only if they can be undone. */
const deeds = createStore<Deed[]>([]);

/** Says what was just saved, and brings the page up to date. */
export async function announce(deed: Deed): Promise<void> {
  await refreshPages();
  deeds.set([...deeds.get().filter(({ undo }) => undo), { ...deed, warnings: besidesLateness(deed.warnings) }]);
}

function forgetDeeds(): void {
  deeds.set([]);
}

function drop(deed: Deed): void {
  deeds.set(deeds.get().filter((other) => other !== deed));
}

/** Each page has its own, so that what was done on one is not undone from another. */
export function LastDeed(): ReactNode {
  const deed = useStore(deeds).at(-1);
  const undoing = useMutation({
    async mutationFn(undone: Deed) {
      await undone.undo?.();
      await refreshPages();
      drop(undone);
    },
  });

  useEffect(() => forgetDeeds, []);

  const onKeyDown = useEffectEvent(({ key, ctrlKey, metaKey, shiftKey, target }: KeyboardEvent) => {
    const isTyping = target instanceof HTMLInputElement || document.querySelector("dialog[open]");
    if (key === "z" && (ctrlKey || metaKey) && !shiftKey && !isTyping && deed?.undo && !undoing.isPending)
      undoing.mutate(deed);
  });
  useEffect(() => {
    const controller = new AbortController();
    window.addEventListener("keydown", (event) => onKeyDown(event), controller);
    return () => controller.abort();
  }, []);
  useEffect(() => {
    if (!deed || deed.undo || deed.warnings?.length) return;
    const timer = setTimeout(() => drop(deed), BRIEF_MS);
    return () => clearTimeout(timer);
  }, [deed]);

  return (
    <div aria-live="polite">
      {deed && (
        <section className="deed" aria-label="Last change">
          <div className="row">
            <span>{deed.text}</span>
            {deed.undo && (
              <Button look="link" busy={undoing.isPending} onClick={() => undoing.mutate(deed)}>
                Undo
              </Button>
            )}
            <IconButton icon="close" label="Dismiss" onClick={forgetDeeds} />
          </div>
          <Warnings warnings={deed.warnings ?? []} clock={deed.clock} />
          {undoing.variables === deed && <ErrorNotice error={undoing.error} clock={deed.clock} />}
        </section>
      )}
    </div>
  );
}
