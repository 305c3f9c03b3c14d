import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useId, useLayoutEffect, useRef, useState } from "react";
import { Button } from "./button.tsx";
import { EditorsOnly } from "./editors-only.tsx";
import { IconButton } from "./icon.tsx";
import { ErrorNotice } from "./states.tsx";

interface DialogProps {
  title: string;
  wide?: boolean;
  /** Closing it then takes a second step, so that a slip of the hand loses nothing. */
  hasUnsaved?: boolean;
  onClose(): void;
  children: ReactNode;
}

/** Open for as long as it is rendered. The browser holds the focus inside, and gives it back. */
export function Dialog({ title, wide, hasUnsaved, onClose, children }: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [isAsking, setAsking] = useState(false);
  const id = useId();
  const close = (): void => dialog.current?.close();
  useLayoutEffect(() => {
    const element = dialog.current;
    const opener = document.activeElement;
    element?.showModal();
    element?.querySelector<HTMLElement>("input, select")?.focus();
    // A dialog that is taken out of the page does not give the focus back by itself.
    return () => void setTimeout(() => document.activeElement === document.body && (opener as HTMLElement).focus());
  }, []);
  return (
    <dialog
      ref={dialog}
      className={wide ? "card wide" : "card"}
      aria-labelledby={id}
      // React passes the event of a dialog within a dialog up to both.
      onClose={({ target }) => target === dialog.current && onClose()}
      onKeyDown={(event) => {
        if (event.key !== "Escape" || !hasUnsaved || (event.target as Element).closest("dialog") !== dialog.current)
          return;
        event.preventDefault();
        setAsking(!isAsking);
      }}
    >
      <div className="card-head">
        <h2 id={id}>{title}</h2>
        {isAsking && hasUnsaved ? (
          <div className="row" role="alert">
            <Button look="danger" onClick={close}>
              Discard my changes
            </Button>
            <Button autoFocus onClick={() => setAsking(false)}>
              Go on
            </Button>
          </div>
        ) : (
          <IconButton icon="close" label="Close" onClick={hasUnsaved ? () => setAsking(true) : close} />
        )}
      </div>
      {children}
    </dialog>
  );
}

interface DeleteProps {
  thing: string;
  consequence: string;
  remove(): Promise<unknown>;
}

export function DeleteButton({ thing, consequence, remove }: DeleteProps): ReactNode {
  const [asking, setAsking] = useState(false);
  const removal = useMutation({ mutationFn: remove });
  return (
    <EditorsOnly>
      <button type="button" className="button quiet" onClick={() => setAsking(true)}>
        Delete
      </button>
      {asking && (
        <Dialog title={`Delete this ${thing}?`} onClose={() => setAsking(false)}>
          <div className="card-body">
            <p>{consequence} This cannot be undone.</p>
            <ErrorNotice error={removal.error} />
            <button
              type="button"
              className="button danger"
              disabled={removal.isPending}
              onClick={() => removal.mutate()}
            >
              Delete the {thing}
            </button>
          </div>
        </Dialog>
      )}
    </EditorsOnly>
  );
}
