import { offThread } from "../formats/file-tasks.ts";
import { type Tariff, tariffSeries } from "../formats/series/tariff.ts";
import { WeekdayEnum } from "../schema/plan/enums.ts";
import { FactoryType } from "../schema/plan/types.ts";
import { defineEdit } from "./edit.ts";
import { idField, partPayload } from "./part-payloads.ts";
import { ABOUT_FACTORY, carbonField, solarPriceField, storeSeries } from "./store-series.ts";

defineEdit("setTariff", {
  description: "Sets a factory's price of electricity to a weekly day-and-night tariff, on the plan's wall clock.",
  input: (t) => ({
    factoryId: idField(t, ABOUT_FACTORY),
    dayPricePerKwh: t.float({ required: true, description: "The price by day." }),
    nightPricePerKwh: t.float({ required: true, description: "The price at all other times." }),
    dayStartTime: t.string({ required: true, description: "When the day's price starts, such as `06:00`." }),
    dayEndTime: t.string({ required: true, description: "On the next day, if it is not after `dayStartTime`." }),
    days: t.field({ type: [WeekdayEnum], description: "On which the day's price starts. None means every day." }),
    kgCo2PerKwh: carbonField(t),
  }),
  run: ({ factoryId, kgCo2PerKwh, ...tariff }, editor) =>
    storeSeries({ factoryId, kgCo2PerKwh }, "PRICE", editor, (dates) => ({
      series: tariffSeries(tariff as Tariff, dates),
    })),
  payload: partPayload(FactoryType),
});

defineEdit("setClearSkyRoof", {
  description: "Sets a factory's solar power to that of a year without a cloud. A real roof gives less.",
  input: (t) => ({
    factoryId: idField(t, ABOUT_FACTORY),
    peakKw: t.float({ required: true, description: "The size of the roof." }),
    latitude: t.float({ required: true, description: "In degrees. South is negative." }),
    longitude: t.float({ required: true, description: "In degrees. West is negative." }),
    tilt: t.float({ description: "In degrees, where 0 is flat. None means 30." }),
    direction: t.float({ description: "Where it faces, in degrees clockwise from north. None means the equator." }),
    solarPricePerKwh: solarPriceField(t),
    kgCo2PerKwh: carbonField(t),
  }),
  run: ({ peakKw, latitude, longitude, tilt, direction, ...target }, editor, context) => {
    const roof = { peakKw, latitude, longitude, tilt: tilt ?? undefined, direction: direction ?? undefined };
    return storeSeries(target, "SOLAR", editor, (dates) => offThread("clearSkySeries", [roof, dates], context.signal));
  },
  payload: partPayload(FactoryType),
});
