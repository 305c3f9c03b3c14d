import { type ReactNode, useId, useState } from "react";

const MOST_OFFERED = 50;

interface JobFinderProps {
  jobs: { name: string }[];
  onChoose(name: string): void;
}

/** Picking a suggestion follows that job, and Enter follows the best match. */
export function JobFinder({ jobs, onChoose }: JobFinderProps): ReactNode {
  const [text, setText] = useState("");
  const id = useId();
  const wanted = text.trim().toLowerCase();
  const matches = jobs.map(({ name }) => name).filter((name) => name.toLowerCase().includes(wanted));

  function choose(name: string | undefined): void {
    if (name === undefined) return;
    onChoose(name);
    setText("");
  }

  return (
    <>
      <input
        type="search"
        list={id}
        aria-label="Follow a job"
        placeholder="Follow a job"
        aria-invalid={matches.length === 0}
        value={text}
        onChange={({ target: { value }, nativeEvent }) => {
          // "J1" may be only the beginning of "J12", so typing alone chooses nothing.
          const isPicked = !(nativeEvent instanceof InputEvent) || nativeEvent.inputType === "insertReplacementText";
          if (isPicked && jobs.some(({ name }) => name === value)) choose(value);
          else setText(value);
        }}
        onKeyDown={({ key }) => {
          if (key === "Enter" && wanted) choose(matches.find((name) => name.toLowerCase() === wanted) ?? matches[0]);
        }}
      />
      <datalist id={id}>
        {matches.slice(0, MOST_OFFERED).map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}
