import type {
  JobStepFragment,
  OptionInput,
  ProductOperationInput,
  ProductStepFragment,
} from "../api/generated/operations.ts";
import { asNumber, asText, textOf } from "./form.ts";

const AMOUNTS = [
  "hours",
  "setupHours",
  "hoursPerPiece",
  "costPerHour",
  "costPerPiece",
  "minimumCost",
  "kgCo2PerPiece",
] as const;

/** An option. Its `place` is a name after one of these two marks, as a machine and a work centre may share a name. */
export type Choice = { place: string } & Record<(typeof AMOUNTS)[number], string>;
export const [MACHINE, CENTRE] = ["machine:", "centre:"];

export interface Step {
  /** The name that it is stored under, by which it keeps its pin and its progress. */
  storedAs?: string;
  name: string;
  family: string;
  waitHours: string;
  resumable: boolean;
  options: Choice[];
}

function amounts<Value>(read: (field: (typeof AMOUNTS)[number]) => Value): Record<(typeof AMOUNTS)[number], Value> {
  return Object.fromEntries(AMOUNTS.map((field) => [field, read(field)])) as ReturnType<typeof amounts<Value>>;
}

export const BLANK_CHOICE: Choice = { place: "", ...amounts(() => "") };
export const BLANK_STEP: Step = { name: "", family: "", waitHours: "", resumable: true, options: [BLANK_CHOICE] };

interface StoredSteps {
  totalCount: number;
  nodes: (ProductStepFragment | JobStepFragment)[];
}

/** Undefined for a routing that is too long to have been read whole, as saving it would cut it short. */
export function stepsOf({ totalCount, nodes }: StoredSteps): Step[] | undefined {
  if (totalCount > nodes.length || nodes.some(({ options }) => options.totalCount > options.nodes.length))
    return undefined;
  return nodes.map(({ name, family, waitHours, resumable, options }) => ({
    storedAs: name,
    name,
    family: textOf(family),
    waitHours: textOf(waitHours),
    resumable,
    options: options.nodes.map((option) => ({
      place: option.machine ? MACHINE + option.machine.name : CENTRE + option.workCentre?.name,
      ...amounts((field) => textOf(option[field])),
    })),
  }));
}

export function placeName(place: string): string {
  return place.slice(place.indexOf(":") + 1);
}

export function stepInput({ name, family, waitHours, resumable, options }: Step): ProductOperationInput {
  return {
    name: name.trim(),
    family: asText(family),
    waitHours: asNumber(waitHours),
    resumable: resumable || null,
    options: options.map(
      (choice): OptionInput => ({
        [choice.place.startsWith(MACHINE) ? "machine" : "workCentre"]: placeName(choice.place),
        ...amounts((field) => asNumber(choice[field])),
      }),
    ),
  };
}

export function describeSteps(steps: Step[] | undefined): string {
  const describeChoice = ({ place, hours, setupHours, hoursPerPiece }: Choice): string =>
    `${placeName(place)} (${hours ? `${hours} h` : `${setupHours || 0} h and ${hoursPerPiece || 0} h a piece`})`;
  return (steps ?? []).map(({ name, options }) => `${name}: ${options.map(describeChoice).join(" or ")}`).join("\n");
}
