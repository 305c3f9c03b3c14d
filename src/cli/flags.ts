import { InvalidArgumentError, Option } from "commander";

interface Range {
  least?: number;
  /** The value must be greater than this. */
  above?: number;
  most?: number;
  whole?: boolean;
}

/** A parser for commander that takes plain numbers only: `Number` alone would read "" as 0 and "0x10" as 16. */
export function numberFlag({ least, above, most, whole }: Range): (text: string) => number {
  return (text) => {
    const value = /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
    const isInRange = value >= (least ?? value) && value > (above ?? -Infinity) && value <= (most ?? Number.MAX_VALUE);
    if (isInRange && (!whole || Number.isSafeInteger(value))) return value;
    const bounds = [
      least !== undefined && `at least ${least}`,
      above !== undefined && `above ${above}`,
      most !== undefined && `at most ${most}`,
    ].filter(Boolean);
    const kind = whole ? "a whole number" : "a number";
    throw new InvalidArgumentError(`It must be ${[kind, bounds.join(" and ")].filter(Boolean).join(", ")}.`);
  };
}

/** A flag whose choices are an enum's values in lower case with hyphens. It gives the enum's value. */
export function enumOption(flags: string, description: string, values: readonly string[]): Option {
  const spell = (value: string): string => value.toLowerCase().replaceAll("_", "-");
  const choices = values.map(spell).join(", ");
  return new Option(flags, `${description}: ${choices}`).argParser((text) => {
    const value = values.find((candidate) => spell(candidate) === spell(text));
    if (value === undefined) throw new InvalidArgumentError(`The choices are ${choices}.`);
    return value;
  });
}

/** For a flag that may be repeated. Names are not split at commas, as they may hold one. */
export function repeated(name: string, earlier: string[] = []): string[] {
  return [...earlier, name];
}
