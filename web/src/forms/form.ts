import type { ChangeEvent } from "react";

type FieldsOf<Values, Type> = { [Field in keyof Values]: Values[Field] extends Type ? Field : never }[keyof Values];

/** Binds controls to some values. Numbers and moments are held as the text of their fields. */
export interface Form<Values> {
  values: Values;
  set(change: Partial<Values>): void;
  text(field: FieldsOf<Values, string>): {
    value: string;
    onChange(event: ChangeEvent<HTMLInputElement | HTMLSelectElement>): void;
  };
  check(field: FieldsOf<Values, boolean>): { checked: boolean; onChange(event: ChangeEvent<HTMLInputElement>): void };
  list<Field extends keyof Values>(field: Field): ListProps<Values[Field]>;
}

export interface ListProps<List> {
  rows: List;
  onChange(rows: List): void;
}

export function formOf<Values>(values: Values, onChange: (values: Values) => void): Form<Values> {
  const put = (field: keyof Values, value: unknown): void => onChange({ ...values, [field]: value });
  return {
    values,
    set: (change) => onChange({ ...values, ...change }),
    text: (field) => ({ value: values[field] as string, onChange: ({ target }) => put(field, target.value) }),
    check: (field) => ({ checked: values[field] as boolean, onChange: ({ target }) => put(field, target.checked) }),
    list: (field) => ({ rows: values[field], onChange: (rows) => put(field, rows) }),
  };
}

export function textOf(value: string | number | null | undefined): string {
  return String(value ?? "");
}

/** For the API, a field that is undefined stays as it is, and one that is null is removed. */
export function asText(text: string | undefined): string | null | undefined {
  return text === undefined ? undefined : text.trim() || null;
}

export function asNumber(text: string | undefined): number | null | undefined {
  if (text === undefined) return undefined;
  return text === "" ? null : Number(text);
}
