import type { ReactNode } from "react";
import { SetClearSkyRoofDocument, SetTariffDocument } from "../api/generated/operations.ts";
import { edit } from "../api/save.ts";
import { EditDialog } from "../forms/edit-dialog.tsx";
import { asNumber } from "../forms/form.ts";
import { Check, Input } from "../ui/fields.tsx";
import { WEEK } from "../words/opening.ts";
import { type FactoryDialogProps, GRID_CARBON } from "./series-dialog.tsx";

// Series that are built from a few figures, for a factory that has no files.

export function TariffDialog({ factory, clock, onClose }: FactoryDialogProps): ReactNode {
  const blank = { day: "", night: "", dayStartTime: "06:00", dayEndTime: "22:00", isWeekendCheap: true, carbon: "" };
  const create = ({ day, night, isWeekendCheap, carbon, ...times }: typeof blank): ReturnType<typeof edit> =>
    edit(SetTariffDocument, {
      ...times,
      factoryId: factory.id,
      dayPricePerKwh: Number(day),
      nightPricePerKwh: Number(night),
      days: isWeekendCheap ? WEEK.slice(0, 5) : WEEK,
      kgCo2PerKwh: asNumber(carbon),
    });
  return (
    <EditDialog
      title={`Tariff of ${factory.name}`}
      thing="tariff"
      part={{ blank, create }}
      clock={clock}
      onClose={onClose}
    >
      {({ text, check }) => (
        <>
          <div className="field-pair">
            <Input label="Day price a kWh" type="number" required {...text("day")} />
            <Input label="Night price a kWh" type="number" required {...text("night")} />
            <Input label="The day starts" type="time" required {...text("dayStartTime")} />
            <Input label="The day ends" type="time" required {...text("dayEndTime")} />
          </div>
          <Check {...check("isWeekendCheap")}>Weekends have the night price</Check>
          {!factory.electricity && <Input {...GRID_CARBON} {...text("carbon")} />}
        </>
      )}
    </EditDialog>
  );
}

export function RoofDialog({ factory, clock, onClose }: FactoryDialogProps): ReactNode {
  const blank = { peakKw: "", latitude: "", longitude: "", price: "", carbon: "" };
  const create = ({ peakKw, latitude, longitude, price, carbon }: typeof blank): ReturnType<typeof edit> =>
    edit(SetClearSkyRoofDocument, {
      factoryId: factory.id,
      peakKw: Number(peakKw),
      latitude: Number(latitude),
      longitude: Number(longitude),
      solarPricePerKwh: asNumber(price) ?? undefined,
      kgCo2PerKwh: asNumber(carbon),
    });
  return (
    <EditDialog title={`Roof of ${factory.name}`} thing="roof" part={{ blank, create }} clock={clock} onClose={onClose}>
      {({ text }) => (
        <>
          <p className="muted">
            It is worked out for a clear sky, with panels that face the equator at 30°. Clouds will give you less.
          </p>
          <div className="field-pair">
            <Input label="Latitude, north" type="number" required {...text("latitude")} />
            <Input label="Longitude, east" type="number" required {...text("longitude")} />
            <Input label="Peak kW" type="number" min={0} required {...text("peakKw")} />
            <Input label="Selling a kWh earns" type="number" {...text("price")} />
          </div>
          {!factory.electricity && <Input {...GRID_CARBON} {...text("carbon")} />}
        </>
      )}
    </EditDialog>
  );
}
