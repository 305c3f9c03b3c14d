import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import { refreshPages } from "../api/queries.ts";
import { Clash } from "../api/save.ts";
import { useCanEdit } from "../api/viewer.ts";
import { Icon } from "./icon.tsx";

interface EditableProps {
  /** As in "Carbon tax". */
  label: string;
  type: "number" | "datetime-local";
  /** As the field holds it. Empty means none. */
  value: string;
  /** `seen` is the value that the user set out to change. It may throw a Clash. */
  save(value: string, seen: string): Promise<unknown>;
  /** It changes only what this page shows, so a read-only key may use it too. */
  isLocal?: boolean;
  children: string;
}

let saveUnderWay: Promise<unknown> | undefined;

/** Clicking Solve leaves a field, which saves it. The search must wait for that, or it would use the old value. */
export async function editsSaved(): Promise<void> {
  await saveUnderWay?.catch(() => Promise.reject(new Error("Your last change was not saved. Mend it first.")));
}

/** A value that turns into its field. Enter or leaving the field saves, and Escape puts it back. */
export function Editable({ label, type, value, save, isLocal, children }: EditableProps): ReactNode {
  const [editing, setEditing] = useState(false);
  const field = useRef<HTMLInputElement>(null);
  const button = useRef<HTMLButtonElement>(null);
  const hadFocus = useRef(false);
  const seen = useRef(value);
  const canEdit = useCanEdit() || isLocal;
  const errorId = useId();
  const saving = useMutation({
    async mutationFn(input: HTMLInputElement) {
      // A half-typed value reads as empty, which would silently clear the old one.
      if (input.validity.badInput) throw new Error(type === "number" ? "Enter a number." : "Enter a date and a time.");
      if (input.value === seen.current) return;
      saveUnderWay = save(input.value, seen.current).finally(() => {
        saveUnderWay = undefined;
      });
      await saveUnderWay;
      await refreshPages();
    },
    onSuccess: () => close(),
    onError(error) {
      if (error instanceof Clash) seen.current = String(Object.values(error.theirs)[0]);
    },
  });

  const hasClash = saving.error instanceof Clash;

  function close(): void {
    hadFocus.current = document.activeElement === field.current;
    field.current = null;
    setEditing(false);
  }

  function commit(): void {
    if (field.current && !saving.isPending) saving.mutate(field.current);
  }

  function open(): void {
    saving.reset();
    seen.current = value;
    setEditing(true);
  }

  useEffect(() => {
    if (!editing && hadFocus.current) button.current?.focus();
    field.current?.focus();
    field.current?.select();
  }, [editing]);

  if (!canEdit) return children;
  if (!editing) {
    return (
      <button
        ref={button}
        type="button"
        className="editable"
        aria-label={`${label}: ${children}. Change`}
        onClick={open}
      >
        {children}
        <Icon name="edit" />
      </button>
    );
  }
  return (
    <span className="editing">
      <span aria-hidden="true">{children}</span>
      <input
        ref={field}
        type={type}
        step={type === "number" ? "any" : undefined}
        defaultValue={seen.current}
        readOnly={saving.isPending}
        aria-label={label}
        aria-invalid={saving.isError}
        aria-describedby={errorId}
        onBlur={hasClash ? undefined : commit}
        onKeyDown={(event) => {
          if (event.key === "Escape") close();
          if (event.key !== "Enter") return;
          // Or the same key press would go on to open the button again.
          event.preventDefault();
          commit();
        }}
      />
      <small id={errorId} role="alert">
        {hasClash
          ? `Someone else has made it ${children}. Enter saves yours, and Escape keeps theirs.`
          : saving.error?.message}
      </small>
    </span>
  );
}
