import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useId, useState } from "react";
import { accepted } from "../api/request.ts";
import { Clash, isSame, type Outcome, type Reader, saveChanges } from "../api/save.ts";
import { Button } from "../ui/button.tsx";
import { DeleteButton, Dialog } from "../ui/dialog.tsx";
import { announce } from "../ui/done.tsx";
import { Submit, submitted } from "../ui/fields.tsx";
import { Pairs } from "../ui/layout.tsx";
import { ErrorNotice, Loaded, Notice } from "../ui/states.tsx";
import type { PlanClock } from "../words/clock.ts";
import { type Form, formOf } from "./form.ts";

/** What each field is called in a clash, and for a list how its value reads. */
export type Labels<Values> = { [Field in keyof Values]: string | [string, (value: Values[Field]) => string] };

interface Stored<Values> {
  read: Reader<Values>;
  labels: Labels<Values>;
  removal?: { consequence: string; remove(): Promise<Outcome> };
}

interface Fresh<Values> {
  blank: Values;
  create(values: Values): Promise<Outcome>;
}

interface EditDialogProps<Values> {
  title: string;
  /** As in "machine". */
  thing: string;
  part: Stored<Values> | Fresh<Values>;
  clock: PlanClock;
  wide?: boolean;
  onClose(): void;
  children(form: Form<Values>): ReactNode;
}

function describe<Values>(labels: Labels<Values>, theirs: Partial<Values>): [string, string][] {
  return (Object.keys(theirs) as (keyof Values)[]).map((field) => {
    const [label, value] = [labels[field], theirs[field] as Values[keyof Values]];
    if (typeof label !== "string") return [label[0], label[1](value) || "None"];
    return [label, typeof value === "boolean" ? (value ? "Yes" : "No") : String(value) || "None"];
  });
}

/** Makes or changes one part of a plan. Whatever goes wrong, what was typed stays. */
export function EditDialog<Values extends object>(props: EditDialogProps<Values>): ReactNode {
  const { title, thing, part, clock, wide, onClose, children } = props;
  const opened = useQuery({
    queryKey: ["form", useId()],
    queryFn: async () => ("read" in part ? (await part.read()).values : part.blank),
    initialData: "blank" in part ? part.blank : undefined,
    staleTime: Infinity,
    gcTime: 0,
  });
  const [typed, setTyped] = useState<Values>();
  /** Other people's values that the user has been shown since the form opened. */
  const [shown, setShown] = useState<Partial<Values>>({});
  const seen = { ...opened.data, ...shown } as Values;
  const values = typed ?? seen;

  async function finish(text: string, { warnings }: Outcome): Promise<void> {
    await announce({ text, warnings, clock });
    onClose();
  }
  const saving = useMutation({
    mutationFn: async (base: Values) =>
      "read" in part ? saveChanges(part.read, base, values) : accepted(await part.create(values)),
    onSuccess: (outcome) => finish(`The ${thing} is saved.`, outcome),
  });
  const theirs: Partial<Values> | undefined = saving.error instanceof Clash ? saving.error.theirs : undefined;
  const removal = "read" in part && part.removal;

  function settle(isMine: boolean): void {
    setShown({ ...shown, ...theirs });
    if (isMine) saving.mutate({ ...seen, ...theirs });
    else {
      setTyped({ ...values, ...theirs });
      saving.reset();
    }
  }

  return (
    <Dialog title={title} wide={wide} hasUnsaved={!isSame(values, seen)} onClose={onClose}>
      <Loaded query={opened} what={`the ${thing}`}>
        {() => (
          <form className="card-body" onSubmit={submitted(() => saving.mutate(seen))}>
            {children(formOf(values, setTyped))}
            <div className="form-foot">
              {theirs && "read" in part ? (
                <>
                  <Notice tone="error">
                    <strong>Someone else has changed this {thing} since you opened it.</strong> Nothing of yours is
                    saved yet. They have:
                    <Pairs pairs={describe(part.labels, theirs)} />
                  </Notice>
                  <div className="row end">
                    <Button onClick={() => settle(false)}>Take theirs</Button>
                    <Button look="primary" onClick={() => settle(true)}>
                      Save mine
                    </Button>
                  </div>
                </>
              ) : (
                <>
                  <ErrorNotice error={saving.error} clock={clock} />
                  <div className="row end">
                    {removal && (
                      <DeleteButton
                        thing={thing}
                        consequence={removal.consequence}
                        remove={async () => finish(`The ${thing} is deleted.`, accepted(await removal.remove()))}
                      />
                    )}
                    <Submit busy={saving.isPending}>Save</Submit>
                  </div>
                </>
              )}
            </div>
          </form>
        )}
      </Loaded>
    </Dialog>
  );
}
