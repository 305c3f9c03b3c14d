import type { Plan } from "../../src/plan/document/plan.ts";

const option = (machine: string, hours: number, costPerHour: number) => ({ machine, hours, costPerHour });

/**
 * Small enough to check by eye. Hour 0 is Monday 06:00 in Berlin, so far ahead that today's date plays no part.
 *
 *   Lathe (solar)  Shaft 0-4, down 4-6, Shaft 6-8: so it is 1 h late
 *   Mill (solar)   Gear's Cut 0-2
 *   Furnace (coal) Gear's Harden 3-7, after a trip of 1 h: 400 and 340 kg. The Mill would take 800 and 20 kg.
 *
 * So Harden is sent out up to a tax of (800 - 400 - 50) / 0.320 = 1,093.75 a tonne.
 */
export function workshop(): Plan {
  return {
    name: "Workshop",
    carbonTaxPerTonne: 100,
    startsAt: "2100-03-01T06:00",
    timeZone: "Europe/Berlin",
    factories: [
      {
        name: "Home",
        kind: "IN_HOUSE",
        machines: [
          { name: "Lathe", energySource: "SOLAR", powerKw: 100, downtime: [{ startHour: 4, endHour: 6 }] },
          { name: "Mill", energySource: "SOLAR", powerKw: 100 },
        ],
      },
      { name: "Forge", kind: "SUBCONTRACTOR", machines: [{ name: "Furnace", energySource: "COAL", powerKw: 100 }] },
    ],
    routes: [{ from: "Home", to: "Forge", hours: 1, cost: 50 }],
    jobs: [
      {
        name: "Gear",
        dueHour: 7,
        latePenaltyPerHour: 1000,
        operations: [
          { name: "Cut", options: [option("Mill", 2, 100)] },
          { name: "Harden", options: [option("Furnace", 4, 100), option("Mill", 4, 200)] },
        ],
      },
      {
        name: "Shaft",
        dueHour: 7,
        latePenaltyPerHour: 30,
        operations: [{ name: "Turn", resumable: true, options: [option("Lathe", 6, 100)] }],
      },
    ],
  };
}
