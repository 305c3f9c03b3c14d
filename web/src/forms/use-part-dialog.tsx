import { type ComponentType, type ReactNode, useState } from "react";
import type { PlanHeadFragment } from "../api/generated/operations.ts";
import { useCanEdit } from "../api/viewer.ts";
import { Button } from "../ui/button.tsx";
import { Icon } from "../ui/icon.tsx";
import type { PartDialogProps } from "./job-dialog.tsx";

type Part = Required<PartDialogProps>["part"];

interface PartDialog {
  /** A part's name, which opens its form unless the key may only read. */
  link(part: Part): ReactNode;
  addButton(label: string): ReactNode;
  /** It lies outside the table, so that it stays open if a live update takes its row away. */
  dialog: ReactNode;
}

export function usePartDialog(Dialog: ComponentType<Required<PartDialogProps>>, plan: PlanHeadFragment): PartDialog {
  const [open, setOpen] = useState<{ part?: Part }>();
  const canEdit = useCanEdit();
  return {
    link: (part) =>
      canEdit ? (
        <Button look="link" onClick={() => setOpen({ part })}>
          <strong className="name">{part.name}</strong>
        </Button>
      ) : (
        <strong className="name">{part.name}</strong>
      ),
    addButton: (label) =>
      canEdit && (
        <Button onClick={() => setOpen({})}>
          <Icon name="plus" /> {label}
        </Button>
      ),
    dialog: open && <Dialog plan={plan} part={open.part as Part} onClose={() => setOpen(undefined)} />,
  };
}
