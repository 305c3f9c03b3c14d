import { type ReactNode, useState } from "react";
import {
  type FactoryRowFragment,
  PlanFactoriesDocument,
  type PlanHeadFragment,
  type SeriesHeadFragment,
  type SeriesKind,
} from "../api/generated/operations.ts";
import { useWholeList } from "../api/pages.ts";
import { Button } from "../ui/button.tsx";
import { EditorsOnly } from "../ui/editors-only.tsx";
import { Card } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { PlanClock } from "../words/clock.ts";
import { counted, hours, NO_VALUE } from "../words/figures.ts";
import { RoofDialog, TariffDialog } from "./figure-dialogs.tsx";
import { SERIES_KINDS, SeriesDialog } from "./series-dialog.tsx";

const FIELDS = { PRICE: "pricePerKwh", SOLAR: "solarKw", CARBON: "kgCo2PerKwh" } as const;

function describeSeries(series: SeriesHeadFragment | null | undefined, clock: PlanClock): string {
  if (!series) return NO_VALUE;
  const { valueCount, stepHours, startsAt, recurring, wallClock } = series;
  if (valueCount === 1) return "The same at all hours";
  const values = `${counted(valueCount, "value")} of ${hours(stepHours)}`;
  if (recurring || wallClock || startsAt === null) return `${values}, which repeat`;
  return `${values}, until ${clock.moment(clock.hourOf(startsAt) + valueCount * stepHours)}`;
}

export function PlanEnergy({ plan }: { plan: PlanHeadFragment }): ReactNode {
  const factories = useWholeList(PlanFactoriesDocument, { id: plan.id }, (result) => result.plan?.factories);
  const [open, setOpen] = useState<{ factory: FactoryRowFragment; way: SeriesKind | "tariff" | "roof" }>();
  const clock = new PlanClock(plan);
  const onClose = (): void => setOpen(undefined);

  const columnOf = (kind: SeriesKind): Column<FactoryRowFragment> => ({
    heading: SERIES_KINDS[kind],
    cell: (factory) => (
      <>
        {describeSeries(factory.electricity?.[FIELDS[kind]], clock)}
        <EditorsOnly>
          <div className="row wrap">
            <Button
              look="link"
              aria-label={`Import the ${SERIES_KINDS[kind].toLowerCase()} of ${factory.name}`}
              onClick={() => setOpen({ factory, way: kind })}
            >
              Import a file
            </Button>
            {kind === "PRICE" && (
              <Button look="link" onClick={() => setOpen({ factory, way: "tariff" })}>
                Enter a tariff
              </Button>
            )}
            {kind === "SOLAR" && (
              <Button look="link" onClick={() => setOpen({ factory, way: "roof" })}>
                Describe the roof
              </Button>
            )}
          </div>
        </EditorsOnly>
      </>
    ),
  });

  return (
    <Card
      title="Electricity by the hour"
      note="With these, work waits for sun or for cheap hours where that pays. The load is drawn under the Gantt chart."
    >
      {open?.way === "tariff" && <TariffDialog factory={open.factory} clock={clock} onClose={onClose} />}
      {open?.way === "roof" && <RoofDialog factory={open.factory} clock={clock} onClose={onClose} />}
      {open && open.way !== "tariff" && open.way !== "roof" && (
        <SeriesDialog factory={open.factory} kind={open.way} clock={clock} onClose={onClose} />
      )}
      <Loaded query={factories} what="the factories">
        {(rows) => (
          <Table
            label="Electricity"
            rows={rows}
            keyOf={({ id }) => id}
            columns={[
              { heading: "Factory", cell: ({ name }) => <strong>{name}</strong> },
              ...(Object.keys(FIELDS) as SeriesKind[]).map(columnOf),
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
