import { type ReactNode, useEffect, useRef, useState } from "react";
import { useCanEdit } from "../api/viewer.ts";
import { Icon } from "../ui/icon.tsx";
import { ImportDialog } from "./import-dialog.tsx";

interface ImporterProps {
  /** Without one, the file becomes a new plan. */
  mergeIntoPlanId?: string;
  /** Renders whatever opens the file chooser. */
  children(choose: () => void): ReactNode;
}

/** Takes the files that are chosen, or dropped anywhere on the page. */
export function Importer(props: ImporterProps): ReactNode {
  return useCanEdit() && <FileTaker {...props} />;
}

function FileTaker({ mergeIntoPlanId, children }: ImporterProps): ReactNode {
  const [taken, setTaken] = useState<{ files: File[]; at: number }>();
  const [isDragging, setDragging] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  const choose = (): void => input.current?.click();

  useEffect(() => {
    const controller = new AbortController();
    function onDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      const files = [...event.dataTransfer.files];
      if (event.type === "drop" && files.length > 0) setTaken({ files, at: event.timeStamp });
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
        multiple
        onChange={({ target, timeStamp }) => {
          if (target.files?.[0]) setTaken({ files: [...target.files], at: timeStamp });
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
          files={taken.files}
          mergeIntoPlanId={mergeIntoPlanId}
          onClose={() => setTaken(undefined)}
          onChooseAgain={choose}
        />
      )}
    </>
  );
}
