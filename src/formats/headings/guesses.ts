import { columnNamed } from "../table/columns.ts";
import { looksLikeDate } from "../table/dates.ts";
import { type Cell, isDuration, isMeasure } from "../table/table.ts";
import { readUnits } from "../table/units.ts";
import { hasOneOf, OF_MACHINE, OF_WORK, OPERATION_TIMES, type Sheet, samplesOf, WORK_TIMES } from "./sheet.ts";
import { UNIT_HEADING } from "./unit-columns.ts";

export interface Guess {
  field: string;
  /** What it is called in a warning, if it earns one. */
  noun?: string;
}

type Content = "dates" | "numbers" | "text";

interface Clue {
  /** The field, and those whose presence makes the guess needless. */
  keys: string[];
  /** For the words of the heading. */
  hint: RegExp;
  contents: Content[];
  /** What it is called in a warning. Without it, the column gets a plain notice. */
  noun?: string;
  /** Even beside a column that is read as the field, this may be the one that is meant. */
  isAlwaysWorthIt?: boolean;
  isOnlyFor?(sheet: Sheet, read: Set<string>): boolean;
}

const DUE = ["job.dueAt", "job.dueHour"];
const PAST = /actual|\bact\b|real|\bist|confirmed|rückgem|creat|modif|updat|order date|quot|auftragsdatum/;

/** The first that fits is taken. */
const CLUES: Clue[] = [
  {
    keys: DUE,
    hint: /\bdue|deadline|promis|fällig|liefertermin/,
    contents: ["dates"],
    noun: "a due date",
    isAlwaysWorthIt: true,
  },
  {
    keys: DUE,
    hint: /due|deadline|deliver|promis|need|requ|ship|finish|\bend|termin|fällig|frist|liefer|ende\b/,
    contents: ["dates"],
    noun: "a due date",
  },
  {
    keys: DUE,
    hint: /\bdue|deadline|(deliver|ship|promis|req)\w* (date|day|time)|termin|fällig|frist|liefer(dat|wo)/,
    contents: ["numbers", "text"],
    noun: "a due date",
  },
  { keys: ["job.releaseAt", "job.releaseHour"], hint: /start|begin|releas|arriv|avail/, contents: ["dates"] },
  { keys: DUE, hint: /./, contents: ["dates"], noun: "a due date" },
  {
    keys: ["extra.baseQuantity"],
    hint: /(lot|batch) size|losgr|\bper\b|^(qty|quantity|menge)$/,
    contents: ["numbers"],
    noun: "the number of pieces that a time is for",
    isOnlyFor: (sheet, read) =>
      read.has("job.quantity") && hasOneOf(sheet, WORK_TIMES) && !sheet.columns.has("job.name"),
  },
  {
    keys: ["job.quantity"],
    hint: /qty|quant|menge|\boff\b|stück(?!zeit)|anzahl|pieces|\bpcs|units|amount|(lot|batch|order) size|losgr/,
    contents: ["numbers"],
    noun: "a quantity",
  },
  {
    keys: ["option.setupHours", "extra.totalTime"],
    hint: /^(?!.*(rate|cost|kosten)).*(\bset\b|setup|\bprep|rüst|ruest)/,
    contents: ["numbers"],
    noun: "a setup time",
  },
  {
    keys: ["extra.status", "extra.done", "extra.percentDone", "extra.quantityDone", "actual.endsAt"],
    hint: /^(?!.* time$).*(done|complete|finished|erledigt|fertig\b)/,
    contents: ["text", "numbers"],
    noun: "a status",
  },
  {
    keys: ["actual.remainingHours", "extra.quantityLeft"],
    hint: /remain|\bleft|\brest/,
    contents: ["numbers"],
    noun: "what is left to do",
  },
  {
    keys: ["machine.costPerHour", "option.costPerHour"],
    hint: /rate|satz|(cost|price|kosten).* time/,
    contents: ["numbers"],
    noun: "an hourly rate",
    isOnlyFor: (sheet) => hasOneOf(sheet, OF_MACHINE),
  },
  {
    keys: ["option.hoursPerPiece", ...WORK_TIMES],
    hint: /cycle|floor|zyklus|takt|piece|\beach|stück/,
    contents: ["numbers"],
  },
  { keys: WORK_TIMES, hint: /time|dur|hour|minute|proc|\brun|zeit|dauer|temps|tiempo|tempo/, contents: ["numbers"] },
  {
    keys: OF_MACHINE,
    hint: /mach|masch|maq|res|cent|station|line|cell|equip|platz|anlage|poste/,
    contents: ["text", "numbers"],
  },
  {
    keys: ["job.name"],
    hint: /job|order|ord|auftr|\b[wmps]o\b|batch|lot|ticket|ref|commande|\bid\b/,
    contents: ["text", "numbers"],
  },
  { keys: ["operation.step"], hint: /seq|step|folge|pos|\bop/, contents: ["numbers"] },
  { keys: ["extra.priority"], hint: /prio|urgen|dring/, contents: ["text", "numbers"] },
];

function contentOf(cells: NonNullable<Cell>[]): Content {
  const isMost = (test: (cell: Cell) => boolean): boolean => 2 * cells.filter(test).length > cells.length;
  if (isMost(looksLikeDate)) return "dates";
  const isNumber = (cell: Cell): boolean =>
    isDuration(cell) || isMeasure(cell) || /^[\d.,: ]+\p{L}{0,3}$/u.test(String(cell));
  return isMost(isNumber) ? "numbers" : "text";
}

function mayBeTimeUnit({ header, columns }: Sheet, index: number): boolean {
  const times = OPERATION_TIMES.flatMap((key) => columns.get(key) ?? []);
  const isWanted = times.some(
    (source) => source.index === index - 1 || (!source.units.seconds && source.unitIndex === undefined),
  );
  return (
    header.matches[index]?.[0]?.column.key === "extra.unit" ||
    (isWanted && UNIT_HEADING.test(header.headings[index] ?? ""))
  );
}

/** What a column that was not read most likely is. `read` holds the keys of the columns that any sheet has. */
export function guessOf(sheet: Sheet, index: number, read: Set<string>): Guess | undefined {
  const cells = samplesOf(sheet, index);
  const { rest, seconds, perSeconds } = readUnits(sheet.header.headings[index] ?? "");
  const words = `${rest.join(" ")}${seconds || perSeconds ? " time" : ""}`;
  if (cells.length === 0 || PAST.test(words)) return undefined;
  const content = contentOf(cells);
  if (content === "text" && mayBeTimeUnit(sheet, index)) return { field: "Time unit", noun: "a unit" };

  const isAboutWork = sheet.columns.size === 0 || hasOneOf(sheet, [...OF_WORK, ...OPERATION_TIMES]);
  // A heading of due dates whose cells could not be read as such.
  const isDue = DUE.includes(sheet.header.matches[index]?.[0]?.column.key);
  const clue = CLUES.find(
    ({ keys, hint, contents, isOnlyFor }) =>
      ((isDue && keys === DUE) || hint.test(words)) && contents.includes(content) && (isOnlyFor?.(sheet, read) ?? true),
  );
  if (!clue || (clue.keys === DUE && !isAboutWork)) return undefined;
  const isWorthIt = clue.isAlwaysWorthIt && clue.hint.test(words);
  if (!isWorthIt && clue.keys.some((key) => read.has(key))) return undefined;
  return { field: columnNamed(clue.keys[clue.keys === DUE && content === "numbers" ? 1 : 0]).title, noun: clue.noun };
}
