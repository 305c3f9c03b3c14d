import type { Scenario } from "../../plan/scenario/scenario.ts";
import { firmPin, type TimedOperation } from "../../plan/time/timed-plan.ts";
import { OBSTACLE_LETTERS, type Obstacle } from "../findings.ts";
import type { Study } from "./study.ts";

/** A letter for what keeps each operation from changing sides. */
export function obstaclesOf({ timed, sides }: Study, { excludedOptions = [] }: Scenario): string {
  const { isOutside, isOutsourced } = sides;
  const isAcross = (name: string, operation: number): boolean => {
    const machine = timed.machineByName.get(name);
    return machine !== undefined && isOutside[machine.index] !== isOutsourced(operation);
  };
  const leftOut = new Set(
    excludedOptions.flatMap(({ machine, operations }) => operations.filter((each) => isAcross(machine, each))),
  );
  const obstacleTo = ({ index, actual, source, options }: TimedOperation): Obstacle => {
    if (actual) return "STARTED";
    if (firmPin(source)) return "PINNED";
    if (options.some(({ machine }) => isOutside[machine] !== isOutsourced(index))) return "NONE";
    if (leftOut.has(index)) return "EXCLUDED";
    return source.options.some(({ machine }) => isAcross(machine, index)) ? "NEVER_OPEN" : "NO_MACHINE";
  };
  return timed.operations.map((operation) => OBSTACLE_LETTERS[obstacleTo(operation)]).join("");
}
