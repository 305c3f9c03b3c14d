/** Figures are written as in the server's own sentences. Money has no sign, as a plan names no currency. */
const formats = new Map<string, Intl.NumberFormat>();

export const NO_VALUE = "–";

function write(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options);
  const format = formats.get(key) ?? new Intl.NumberFormat("en", { signDisplay: "negative", ...options });
  formats.set(key, format);
  return format.format(value).replace("-", "−");
}

export function figure(value: number, maximumFractionDigits = 2): string {
  return write(value, { maximumFractionDigits });
}

/** Whole units, unless that would hide a small amount. */
export function money(value: number): string {
  return figure(value, Math.abs(value) < 10 ? 2 : 0);
}

export function signed(value: number, word: (size: number) => string = money): string {
  const size = word(Math.abs(value));
  if (size === word(0)) return size;
  return `${value > 0 ? "+" : "−"}${size}`;
}

export function kilograms(value: number): string {
  return `${figure(value, Math.abs(value) < 10 ? 1 : 0)} kg`;
}

export function hours(value: number): string {
  return value > 0 && value < 0.1 ? `${figure(Math.max(1, value * 60), 0)} min` : `${figure(value, 1)} h`;
}

export function seconds(value: number): string {
  return value < 120 ? `${figure(value, value < 1 ? 2 : 1)} s` : `${figure(value / 60, 1)} min`;
}

/** Only a true zero reads as 0%. */
export function percent(value: number, digits = 1): string {
  const least = 10 ** -digits;
  return value > 1e-9 && value < least / 2 ? `<${figure(least, digits)}%` : `${figure(value, digits)}%`;
}

/** For an axis. */
export function compact(value: number): string {
  return Math.abs(value) < 1e6 ? figure(value) : write(value, { notation: "compact", maximumSignificantDigits: 5 });
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${figure(count)} ${count === 1 ? noun : plural}`;
}

/** Such as "40 × Bush". It is empty for one piece of no product. */
export function describeOrder(product: string | null | undefined, quantity: number): string {
  if (product) return `${figure(quantity)} × ${product}`;
  return quantity === 1 ? "" : `${figure(quantity)} pieces`;
}

/** A part's carbon. Its 0 most often means that the plan has no figure for it. */
export function emitted(kg: number): string {
  return kg > 0 ? kilograms(kg) : NO_VALUE;
}

/** Such as "40 more". */
export function describeChange(difference: number, word: (value: number) => string): string {
  return word(Math.abs(difference)) === word(0)
    ? "the same"
    : `${word(Math.abs(difference))} ${difference > 0 ? "more" : "less"}`;
}
