import { type ReactNode, useEffect, useRef, useState } from "react";
import { Icon } from "../ui/icon.tsx";
import { ImportDialog } from "./import-dialog.tsx";

interface ImporterProps {
  /** Without one, the file becomes a new plan. */
  mergeIntoPlanId?: string;
  /** Renders whatever opens the file chooser. */
  children(choose: () => void): ReactNode;
}

/** Takes a file that is chosen, or dropped anywhere on the page. */
export function Importer({ mergeIntoPlanId, children }: ImporterProps): ReactNode {
  const [taken, setTaken] = useState<{ file: File; at: number }>();
  const [isDragging, setDragging] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  const choose = (): void => input.current?.click();

  useEffect(() => {
    const controller = new AbortController();
    function onDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      const [file] = event.dataTransfer.files;
      if (event.type === "drop" && file) setTaken({ file, at: event.timeStamp });
    }
    for (const type of ["dragover", "dragleave", "drop"] as const) window.addEventListener(type, onDrag, controller);
    return () => controller.abort();
  }, []);

  return (
    <>
      {children(choose)}
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target, timeStamp }) => {
          if (target.files?.[0]) setTaken({ file: target.files[0], at: timeStamp });
          // Or choosing the same file once it is mended would do nothing.
          target.value = "";
        }}
      />
      {isDragging && (
        <div className="drop-veil">
          <Icon name="upload" />
          {mergeIntoPlanId ? "Drop the file to add its jobs to this plan" : "Drop the file to import it"}
        </div>
      )}
      {taken && (
        <ImportDialog
          key={taken.at}
          file={taken.file}
          mergeIntoPlanId={mergeIntoPlanId}
          onClose={() => setTaken(undefined)}
          onChooseAgain={choose}
        />
      )}
    </>
  );
}
