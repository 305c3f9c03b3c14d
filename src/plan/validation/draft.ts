import type { Fault } from "../faults/fault.ts";
import { isRecord } from "../faults/shape-faults.ts";

/** A part of a plan whose shape is not yet known to be right. Reading it loosely lets every fault show at once. */
export type Draft = Record<string, unknown>;

/** The objects of a list, at their own indexes. Anything else reads as empty. */
export function drafts(list: unknown): Draft[] {
  return Array.isArray(list) ? Array.from(list, (item) => (isRecord(item) ? item : {})) : [];
}

export function textOf(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** One key for two names. */
export function pairKey(first: unknown, second: unknown): string | undefined {
  return typeof first === "string" && typeof second === "string" ? JSON.stringify([first, second]) : undefined;
}

/** A path into operations that a job only gets from its product leads to that field instead. */
export function atProduct<Finding extends Fault<string>>(finding: Finding, jobs: unknown): Finding {
  const [list, index, field, step] = finding.path;
  const isCopied = list === "jobs" && field === "operations" && step && !Object(Object(jobs)[index]).operations;
  return isCopied ? { ...finding, path: [list, index, "product"] } : finding;
}

/** A plan's machines and products by name, as far as they can be told apart. Of two with one name, the first counts. */
export class Directory {
  readonly machines = new Map<string, { machine: Draft; factory: string | undefined }>();
  readonly workCentres = new Map<string, string[]>();
  readonly products = new Map<string, Draft>();

  constructor(plan: Draft) {
    for (const factory of drafts(plan.factories)) {
      for (const machine of drafts(factory.machines)) {
        const [name, workCentre] = [textOf(machine.name), textOf(machine.workCentre)];
        if (name === undefined || this.machines.has(name)) continue;
        this.machines.set(name, { machine, factory: textOf(factory.name) });
        if (workCentre === undefined) continue;
        if (!this.workCentres.has(workCentre)) this.workCentres.set(workCentre, []);
        this.workCentres.get(workCentre)?.push(name);
      }
    }
    for (const product of drafts(plan.products)) {
      if (typeof product.name === "string" && !this.products.has(product.name))
        this.products.set(product.name, product);
    }
  }

  /** The product whose operations the job gets, if it has none of its own. */
  routingOf(job: Draft): Draft | undefined {
    return job.operations == null && typeof job.product === "string" ? this.products.get(job.product) : undefined;
  }

  machinesIn(workCentre: unknown): string[] {
    return (typeof workCentre === "string" && this.workCentres.get(workCentre)) || [];
  }
}
