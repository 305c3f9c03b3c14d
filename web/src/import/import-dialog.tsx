import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useId, useState } from "react";
import { useLocation } from "wouter";
import type { ImportResultFragment } from "../api/generated/operations.ts";
import { accepted } from "../api/request.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { announce } from "../ui/done.tsx";
import { Check, Select, Submit, submitted, textIn } from "../ui/fields.tsx";
import { Stat } from "../ui/layout.tsx";
import { ErrorNotice, Loading, Notice, Warnings } from "../ui/states.tsx";
import { counted, figure } from "../words/figures.ts";
import { besidesLateness } from "../words/labels.ts";
import { Columns, guessesFor, type Mappings } from "./columns.tsx";
import { Findings } from "./findings.tsx";
import { type ImportChoices, importFiles } from "./import-file.ts";
import { NewPlanFields } from "./new-plan-fields.tsx";
import { QUESTIONS } from "./questions.ts";

function Contents({
  summary,
  isMerge,
}: {
  summary: NonNullable<ImportResultFragment["summary"]>;
  isMerge: boolean;
}): ReactNode {
  const counts = isMerge
    ? { "New jobs": summary.createdJobCount, "Jobs replaced": summary.updatedJobCount }
    : { Factories: summary.factoryCount, Machines: summary.machineCount, Jobs: summary.createdJobCount };
  return (
    <dl className="stats">
      {Object.entries({ ...counts, Operations: summary.operationCount }).map(([label, count]) => (
        <Stat key={label} label={label}>
          {figure(count)}
        </Stat>
      ))}
    </dl>
  );
}

/** The server tells a program how to write a mapping. Here one is chosen from a list. */
function withoutSyntax<Finding extends { message: string }>(finding: Finding): Finding {
  return {
    ...finding,
    message: finding.message.replace(/map (it|them)(?:, as in|:) ".*"\.$/, "choose what to read $1 as."),
  };
}

interface ImportDialogProps {
  files: File[];
  mergeIntoPlanId?: string;
  onClose(): void;
  onChooseAgain(): void;
}

/** The files are checked at each choice, and stored only when the planner has seen what is in them. */
export function ImportDialog({ files, mergeIntoPlanId, onClose, onChooseAgain }: ImportDialogProps): ReactNode {
  const [answers, setAnswers] = useState<ImportChoices>(
    mergeIntoPlanId ? { keepUnmentioned: true } : { makeProducts: true, mayPause: true },
  );
  const [mappings, setMappings] = useState<Mappings>();
  /** A question stays once it is answered, so that the answer can be changed. */
  const [asked, setAsked] = useState<string[]>([]);
  const [, navigate] = useLocation();
  const columnMappings = mappings && [...mappings].map(([address, { field }]) => `${field}=${address}`);
  const choices = { ...answers, columnMappings, mergeIntoPlanId };
  const checking = useQuery({
    queryKey: ["import", useId(), choices],
    queryFn: () => importFiles(files, { ...choices, dryRun: true }),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
  });
  const importing = useMutation({
    mutationFn: async (name: string | undefined) => accepted(await importFiles(files, { ...choices, name })),
    async onSuccess({ plan }) {
      await announce({ text: `${files.length > 1 ? "The files are" : "The file is"} imported.` });
      onClose();
      if (!mergeIntoPlanId) navigate(`/day/${plan?.id}`);
    },
  });

  const { summary, userErrors = [], notices = [], warnings = [], assumptions = [], columns = [] } = checking.data ?? {};
  // A file that cannot be read as it is gets tried with the guesses, which the user then sees and can correct.
  const isUntouched = [...(mappings?.values() ?? [])].every(({ isGuess }) => isGuess);
  if (isUntouched && !checking.isPlaceholderData && (mappings || userErrors.length > 0)) {
    const guessed = new Map([...guessesFor(columns), ...(mappings ?? [])]);
    if (guessed.size > (mappings?.size ?? 0)) setMappings(guessed);
  }
  const unasked = Object.keys(QUESTIONS).filter(
    (field) => !asked.includes(field) && userErrors.some(({ settledBy }) => settledBy === field),
  );
  if (unasked.length > 0) setAsked([...asked, ...unasked]);
  // After a success, warnings and assumptions have places of their own.
  const notes = notices.filter(
    ({ isWarning, message }) => !summary || !(isWarning || assumptions.some((each) => message.endsWith(each))),
  );
  const lacksTax = userErrors.some(({ path }) => path?.[0] === "carbonTaxPerTonne");
  const isBusy = checking.isFetching || importing.isPending;
  const answer = (field: string, value: string | number | boolean | undefined): void =>
    setAnswers({ ...answers, [field]: value });

  return (
    <Dialog
      title={`Import ${files.map(({ name }) => name).join(", ")}`}
      wide
      hasUnsaved={!isUntouched}
      onClose={onClose}
    >
      <form
        className="card-body"
        onSubmit={submitted((form) => summary && !isBusy && importing.mutate(textIn(form, "name")))}
      >
        {checking.isPending && <Loading>Reading the file…</Loading>}
        {userErrors.length > 0 && (
          <Notice tone="error">
            <strong>{counted(userErrors.length, "problem")}, so nothing is imported yet.</strong>{" "}
            {columns.length > 0 || asked.length > 0 || lacksTax
              ? "Put it right below, or mend the file."
              : "Mend the file and choose it again."}
          </Notice>
        )}
        {summary && <Contents summary={summary} isMerge={Boolean(mergeIntoPlanId)} />}
        {columns.length > 0 && <Columns columns={columns} mappings={mappings ?? new Map()} onChange={setMappings} />}
        {userErrors.length > 0 && <Findings label="Problem" findings={userErrors.map(withoutSyntax)} />}
        {asked.map((field) => (
          <Select
            key={field}
            label={QUESTIONS[field].label}
            options={{ "": "Choose…", ...QUESTIONS[field].options }}
            onChange={({ target }) => answer(field, target.value || undefined)}
          />
        ))}
        {!mergeIntoPlanId && checking.data && (
          <NewPlanFields
            summary={summary}
            answers={answers}
            asksOfPauses={columns.length > 0 && !columns.some(({ field }) => field === "Resumable" || field === "Plan")}
            onAnswer={answer}
          />
        )}
        <Warnings warnings={(mergeIntoPlanId ? besidesLateness(warnings) : warnings).map(withoutSyntax)} />
        {assumptions.length > 0 && <Findings label="Assumed" findings={assumptions.map((message) => ({ message }))} />}
        {notes.length > 0 && <Findings label="Note" findings={notes} />}
        {mergeIntoPlanId && (
          <Check
            checked={Boolean(answers.keepUnmentioned)}
            onChange={({ target }) => setAnswers({ ...answers, keepUnmentioned: target.checked })}
          >
            Keep what the file does not say about a job, such as its pins
          </Check>
        )}
        <div className="form-foot">
          <ErrorNotice error={checking.error ?? importing.error} />
          <div className="row end">
            <Button onClick={onChooseAgain}>Choose a file again</Button>
            {summary && <Submit busy={isBusy}>Import</Submit>}
          </div>
        </div>
      </form>
    </Dialog>
  );
}
