import { type ComponentProps, type ReactNode, type SubmitEvent, useEffect, useId, useState } from "react";

const TYPING_PAUSE_MS = 200;

interface Labelled {
  label: string;
  hint?: string;
}

function Field({ label, hint, children }: Labelled & { children(ids: object): ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, "aria-describedby": hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

type InputProps = Labelled & ComponentProps<"input"> & { suggestions?: string[] };

export function Input({ label, hint, suggestions, ...input }: InputProps): ReactNode {
  const step = input.type === "number" ? "any" : undefined;
  const list = useId();
  return (
    <Field label={label} hint={hint}>
      {(ids) => (
        <>
          <input step={step} list={suggestions && list} autoComplete="off" {...input} {...ids} />
          {suggestions && (
            <datalist id={list}>
              {suggestions.map((text) => (
                <option key={text} value={text} />
              ))}
            </datalist>
          )}
        </>
      )}
    </Field>
  );
}

/** A list keeps its order, which an object does not where a name is a number. */
type Choices = Record<string, string> | [value: string, text: string][];

export function Options({ options }: { options: Choices }): ReactNode {
  return (Array.isArray(options) ? options : Object.entries(options)).map(([value, text]) => (
    <option key={value} value={value}>
      {text}
    </option>
  ));
}

export function named(parts: { name: string }[], none?: string): [string, string][] {
  const choices = parts.map(({ name }): [string, string] => [name, name]);
  return none === undefined ? choices : [["", none], ...choices];
}

type SelectProps = Labelled & ComponentProps<"select"> & { options: Choices };

export function Select({ label, hint, options, ...select }: SelectProps): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(ids) => (
        <select {...select} {...ids}>
          <Options options={options} />
        </select>
      )}
    </Field>
  );
}

export function Check({ children, ...input }: ComponentProps<"input">): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" {...input} />
      <span>{children}</span>
    </label>
  );
}

interface SegmentedProps<Value> {
  label: string;
  options: Record<NoInfer<Value> & string, string>;
  value: Value;
  onChange(value: NoInfer<Value>): void;
}

export function Segmented<Value extends string>({ label, options, value, onChange }: SegmentedProps<Value>): ReactNode {
  const name = useId();
  return (
    <fieldset className="segmented" aria-label={label}>
      {(Object.keys(options) as Value[]).map((option) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {options[option]}
        </label>
      ))}
    </fieldset>
  );
}

/** Reports the text once typing pauses. */
export function SearchBox({ label, onSearch }: { label: string; onSearch(text: string): void }): ReactNode {
  const [text, setText] = useState("");
  useEffect(() => {
    const timer = setTimeout(() => onSearch(text.trim()), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text, onSearch]);
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={text}
      onChange={(event) => setText(event.target.value)}
      onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
    />
  );
}

/** For `onSubmit`. The page never posts a form. */
export function submitted(use: (form: FormData) => void): (event: SubmitEvent<HTMLFormElement>) => void {
  return (event) => {
    event.preventDefault();
    // A dialog's form may lie within another.
    event.stopPropagation();
    use(new FormData(event.currentTarget));
  };
}

export function textIn(form: FormData, name: string): string | undefined {
  return String(form.get(name) ?? "").trim() || undefined;
}

export function numberIn(form: FormData, name: string): number | undefined {
  const text = textIn(form, name);
  return text === undefined ? undefined : Number(text);
}

/** It stays focusable while its request is under way, and ignores a second press. */
export function Submit({ busy, children }: { busy: boolean; children: ReactNode }): ReactNode {
  return (
    <button
      type="submit"
      className="button primary"
      aria-disabled={busy}
      onClick={(event) => busy && event.preventDefault()}
    >
      {children}
    </button>
  );
}
