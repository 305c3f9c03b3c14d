import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import { IconButton } from "./icon.tsx";
import { ErrorNotice } from "./states.tsx";

interface DialogProps {
  title: string;
  wide?: boolean;
  onClose(): void;
  children: ReactNode;
}

/** Open for as long as it is rendered. The browser holds the focus inside, and gives it back. */
export function Dialog({ title, wide, onClose, children }: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} className={wide ? "card wide" : "card"} aria-labelledby={id} onClose={onClose}>
      <div className="card-head">
        <h2 id={id}>{title}</h2>
        <IconButton icon="close" label="Close" onClick={() => dialog.current?.close()} />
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
    <>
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
    </>
  );
}
