import { type ReactNode, useState } from "react";
import { PlanMachinesDocument, type RunWhatIfsFragment } from "../api/generated/operations.ts";
import { usePages } from "../api/pages.ts";
import { Check, SearchBox } from "../ui/fields.tsx";
import { Loaded } from "../ui/states.tsx";
import { Pager } from "../ui/table.tsx";

export type Exclusions = Pick<RunWhatIfsFragment, "allowOutsourcing" | "excludedFactories" | "excludedMachines">;

export const NO_EXCLUSIONS: Exclusions = { allowOutsourcing: true, excludedFactories: [], excludedMachines: [] };

type List = "excludedFactories" | "excludedMachines";

interface PickerProps {
  planId: string;
  value: Exclusions;
  toggle(list: List, name: string): void;
}

function MachinePicker({ planId, value, toggle }: PickerProps): ReactNode {
  const [search, setSearch] = useState("");
  const { query, rows, paging } = usePages(PlanMachinesDocument, { id: planId, search }, ({ plan }) => plan?.machines);
  return (
    <div className="picker">
      {(paging.next || paging.previous || search) && <SearchBox label="Find a machine" onSearch={setSearch} />}
      <Loaded query={query} what="the machines">
        {() =>
          rows.map(({ id, name, factory }, index) => {
            const isFactoryOut = value.excludedFactories.includes(factory.name);
            return (
              <div key={id}>
                {rows[index - 1]?.factory.name !== factory.name && (
                  <Check checked={isFactoryOut} onChange={() => toggle("excludedFactories", factory.name)}>
                    <strong>{factory.name}</strong>
                  </Check>
                )}
                <div className="indented">
                  <Check
                    checked={isFactoryOut || value.excludedMachines.includes(name)}
                    disabled={isFactoryOut}
                    onChange={() => toggle("excludedMachines", name)}
                  >
                    {name}
                  </Check>
                </div>
              </div>
            );
          })
        }
      </Loaded>
      <Pager {...paging} />
    </div>
  );
}

interface ExclusionFieldsProps {
  planId: string;
  value: Exclusions;
  onChange(value: Exclusions): void;
}

export function ExclusionFields({ planId, value, onChange }: ExclusionFieldsProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const names = [...value.excludedFactories, ...value.excludedMachines];

  function toggle(list: List, name: string): void {
    const others = value[list].filter((other) => other !== name);
    onChange({ ...value, [list]: others.length < value[list].length ? others : [...others, name] });
  }

  return (
    <>
      <Check
        checked={!value.allowOutsourcing}
        onChange={(event) => onChange({ ...value, allowOutsourcing: !event.target.checked })}
      >
        Keep everything in-house
      </Check>
      <details onToggle={(event) => setOpen(event.currentTarget.open)}>
        <summary>Leave out factories or machines</summary>
        {isOpen && <MachinePicker planId={planId} value={value} toggle={toggle} />}
      </details>
      {names.length > 0 && (
        <small>
          Without {names.join(", ")}.{" "}
          <button
            type="button"
            className="link"
            onClick={() => onChange({ ...NO_EXCLUSIONS, allowOutsourcing: value.allowOutsourcing })}
          >
            Clear
          </button>
        </small>
      )}
    </>
  );
}
