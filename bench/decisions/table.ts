export function printHead(...titles: string[]): void {
  printRow(...titles);
  printRow(...titles.map(() => "---"));
}

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.map((cell) => cell.toLocaleString("en", { maximumFractionDigits: 0 })).join(" | ")} |`);
}
