const FIELDS = new Map([
  ["carbonTaxPerTonne", "The carbon tax"],
  ["carbonCapKg", "The carbon cap"],
  ["latePenaltyPerHour", "The penalty"],
  ["dueHour", "The due time"],
  ["dueAt", "The due time"],
  ["releaseHour", "The earliest start"],
  ["releaseAt", "The earliest start"],
  ["startHour", "The start"],
  ["startsAt", "The start"],
  ["endHour", "The end"],
  ["endsAt", "The end"],
  ["timeZone", "The time zone"],
  ["timeLimitSeconds", "The time limit"],
  ["fromTaxPerTonne", "The lowest tax"],
  ["toTaxPerTonne", "The highest tax"],
  ["powerKw", "The power"],
  ["kgCo2PerKwh", "The carbon a kWh"],
  ["costPerHour", "The cost an hour"],
  ["costPerPiece", "The cost a piece"],
  ["setupHours", "The setup time"],
  ["hoursPerPiece", "The time a piece"],
  ["waitHours", "The wait"],
]);

const ROWS = new Map([
  ["operations", "Step"],
  ["options", "choice"],
  ["shifts", "Shift"],
  ["downtime", "Downtime"],
  ["changeovers", "Changeover"],
]);

/** A message of the API may begin with a field's name, which a planner has never seen. Its path says which row is meant. */
export function inPlainWords({ message, path }: { message: string; path?: string[] | null }): string {
  const isOfOtherPart = ["jobs", "factories", "products", "plan"].includes(path?.[0] ?? "");
  const rows = (isOfOtherPart ? [] : (path ?? [])).flatMap((list, at, steps) =>
    ROWS.has(list) && /^\d+$/.test(steps[at + 1] ?? "") ? `${ROWS.get(list)} ${Number(steps[at + 1]) + 1}` : [],
  );
  const words = message.replace(/^\w+/, (word) => FIELDS.get(word) ?? word);
  return rows.length > 0 && !/^Operation "/.test(message) ? `${rows.join(", ")}: ${words}` : words;
}
