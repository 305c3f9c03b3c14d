import type { Fault } from "../../plan/faults/fault.ts";
import type { Warning } from "../../plan/faults/warning.ts";

export type Path = (string | number)[];

/** Says that a part of the plan came from a part of the request, so that its faults can point there. */
export interface EditedPart {
  /** Absent for a part that was deleted. */
  planPath?: Path;
  inputPath: Path;
}

/** Turns a path in the plan into one in the request. Undefined if it lies in no part that the request gave. */
function pathFinder(parts: EditedPart[]): (path: string[]) => string[] | undefined {
  const inputPaths = new Map(parts.map(({ planPath, inputPath }) => [planPath?.join("."), inputPath.map(String)]));
  return (path) => {
    for (let length = path.length; length >= 0; length--) {
      const inputPath = inputPaths.get(path.slice(0, length).join("."));
      if (inputPath) return [...inputPath, ...path.slice(length)];
    }
    return undefined;
  };
}

export function pointAtInput(faults: Fault[], parts: EditedPart[]): Fault[] {
  const inInput = pathFinder(parts);
  // A fault that the edit causes elsewhere in the plan belongs to the edit as a whole.
  const whole = parts.length === 1 ? parts[0].inputPath.map(String) : [];
  return faults.map((fault) => {
    // Of two parts with one name the validator blames the later, which may be the one that was there first.
    const elsewhere = fault.code === "DUPLICATE_NAME" ? [...whole, ...fault.path.slice(-1)] : whole;
    return { ...fault, path: inInput(fault.path) ?? elsewhere };
  });
}

/** The plan's warnings that are about a part of the request, or that it did not have before. */
export function warningsOfEdit(after: Warning[], before: () => Warning[], parts: EditedPart[]): Warning[] {
  const inInput = pathFinder(parts.filter(({ planPath }) => planPath?.length));
  const isElsewhere = ({ path }: Warning): boolean => inInput(path) === undefined;
  const known = new Set(after.some(isElsewhere) ? before().map(({ message }) => message) : []);
  return after
    .filter((warning) => !isElsewhere(warning) || !known.has(warning.message))
    .map((warning) => ({ ...warning, path: inInput(warning.path) ?? [] }));
}
