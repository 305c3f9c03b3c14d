import type { MachineIndex } from "../../plan/document/expand.ts";
import type { Option } from "../../plan/document/plan.ts";
import type { Option as OptionRow } from "../generated/client.ts";
import { newId } from "../ids.ts";
import { toColumns } from "./nulls.ts";
import { add, type Earlier, idsByName } from "./row-ids.ts";
import type { PlanRows } from "./rows.ts";

type Place = Pick<OptionRow, "operationId" | "machineId" | "workCentreId">;

/** A machine's option keeps its id whether it is given for that machine or for its work centre. */
function keyOf({ operationId, machineId, workCentreId }: Place): string {
  return operationId + (machineId ?? workCentreId);
}

/** Adds the rows of options, once the machines and work centres have theirs. */
export class OptionRows {
  private readonly machineId: (name: string) => string;
  private readonly workCentreId: (name: string) => string;
  private readonly oldIds: Map<string, string>;

  constructor(
    private readonly machines: MachineIndex,
    private readonly earlier: Earlier,
    private readonly rows: PlanRows,
  ) {
    this.machineId = idsByName(rows.machines);
    this.workCentreId = idsByName(rows.workCentres);
    this.oldIds = new Map([...earlier.rows.productOptions, ...earlier.rows.options].map((row) => [keyOf(row), row.id]));
  }

  addToProduct(operationId: string, options: Option[]): void {
    for (const [position, option] of options.entries()) {
      const { machine, workCentre, ...values } = toColumns("option", option);
      const place = this.placeOf(operationId, option);
      add(this.rows.productOptions, {
        id: this.oldIds.get(keyOf(place)) ?? newId(),
        position,
        ...place,
        ...values,
      });
    }
  }

  /** Each option for a work centre is followed by a copy for each machine that it stands for. */
  addToJob(operationId: string, options: Option[], drafts: Option[] = []): void {
    const hasCentres = options.some(({ workCentre }) => workCentre !== undefined);
    const members = hasCentres ? this.machines.machinesOf(options) : [];
    const entries = options.flatMap((option, index) => {
      const place = this.placeOf(operationId, option);
      const copies = (place.workCentreId ? members[index] : []).map(({ name }) => ({
        option,
        place: { ...place, machineId: this.machineId(name) },
        editedId: undefined,
      }));
      return [{ option, place, editedId: this.earlier.draft.ids.get(drafts[index]) }, ...copies];
    });
    const keptIds = entries.map(({ place }) => this.oldIds.get(keyOf(place)));
    for (const [position, { option, place, editedId }] of entries.entries()) {
      const { machine, workCentre, ...values } = toColumns("option", option);
      // One that was edited to another place takes its id along, unless a row stays behind in the old place.
      const id = keptIds[position] ?? (editedId && !keptIds.includes(editedId) ? editedId : newId());
      add(this.rows.options, { id, position, ...place, ...values });
    }
  }

  private placeOf(operationId: string, { machine, workCentre }: Option): Place {
    return {
      operationId,
      machineId: machine === undefined ? null : this.machineId(machine),
      workCentreId: workCentre === undefined ? null : this.workCentreId(workCentre),
    };
  }
}
