import type { Plan } from "../../src/plan/document/plan.ts";

/** Has every field somewhere. Only the parts that others mention by name have names that begin with "Old". */
export const WHOLE_PLAN: Plan = {
  name: "Whole",
  carbonTaxPerTonne: 80,
  makespanCostPerHour: 2.5,
  startsAt: "2027-03-01T06:00",
  timeZone: "Europe/Berlin",
  columnMappings: ['Hours=Time, as "booked"', "Ignore=Status"],
  factories: [
    {
      name: "Old works",
      kind: "IN_HOUSE",
      downtime: [
        { startHour: 80, endHour: 82 },
        { startsAt: "2027-03-08T06:00", endsAt: "2027-03-08T07:00" },
      ],
      shifts: [{ days: ["FRIDAY"], startTime: "07:00", endTime: "15:00" }],
      electricity: {
        kgCo2PerKwh: { stepHours: 12, values: [0.4, 0.25], startHour: -6, wallClock: true, recurring: true },
        pricePerKwh: {
          stepHours: 0.25,
          values: [0.1, -0.02, 1.125],
          startsAt: "2027-03-01T00:00",
          wallClock: true,
          recurring: true,
        },
        solarKw: { stepHours: 1, values: [0, 0, 0], startHour: 0.5, wallClock: true, recurring: true },
        solarPricePerKwh: 0.07,
      },
      machines: [
        {
          name: "Old mill",
          energySource: "GRID",
          kgCo2PerKwh: 0.38,
          powerKw: 22,
          workCentre: "Old mills",
          costPerHour: 45,
          downtime: [
            { startHour: 50, endHour: 52 },
            { startsAt: "2027-03-04T06:00", endsAt: "2027-03-04T10:00" },
          ],
          shifts: [{ days: ["MONDAY", "TUESDAY", "THURSDAY"], startTime: "06:00", endTime: "14:00" }],
          changeovers: [{ from: "steel", to: "brass", hours: 0.5 }],
          initialFamily: "brass",
          setUpHour: -2,
        },
      ],
    },
    {
      name: "Old forge",
      kind: "SUBCONTRACTOR",
      electricity: {
        kgCo2PerKwh: { stepHours: 1, values: [0.3], startsAt: "2027-01-01T00:00Z" },
        pricePerKwh: { stepHours: 8, values: [0.2, 0.3], startHour: 2 },
        solarKw: { stepHours: 6, values: [0, 20, 20, 0], startsAt: "2027-03-01" },
      },
      machines: [{ name: "Old oven", energySource: "COAL", powerKw: 90, unlimited: true, setUpAt: "2027-02-26T12:00" }],
    },
  ],
  routes: [{ from: "Old works", to: "Old forge", hours: 2, cost: 60, kgCo2: 18 }],
  products: [
    {
      name: "Old bush",
      operations: [
        {
          name: "Bore",
          options: [
            { workCentre: "Old mills", setupHours: 0.5, hoursPerPiece: 0.02, costPerHour: 50 },
            { machine: "Old oven", hours: 24, costPerPiece: 0.4, minimumCost: 60, kgCo2PerPiece: 0.1 },
          ],
          family: "brass",
          resumable: true,
          waitHours: 2,
        },
      ],
    },
  ],
  jobs: [
    {
      name: "Bushes",
      product: "Old bush",
      quantity: 40,
      operations: [
        {
          name: "Bore",
          options: [
            {
              workCentre: "Old mills",
              setupHours: 0.25,
              hoursPerPiece: 0.02,
              costPerPiece: 0.1,
              minimumCost: 20,
              kgCo2PerPiece: 0.05,
            },
          ],
          waitHours: 1,
        },
      ],
    },
    {
      name: "Shaft",
      dueHour: 30,
      latePenaltyPerHour: 40,
      releaseHour: 1,
      shipsFrom: "Old works",
      deliverTo: "Old forge",
      operations: [
        {
          name: "Turn",
          options: [{ machine: "Old mill", hours: 1.5, costPerHour: 35 }],
          family: "steel",
          resumable: true,
          pin: { machine: "Old mill", startHour: 3, givesWay: true },
        },
      ],
    },
    {
      name: "Flange",
      dueAt: "2027-03-03T14:00",
      releaseAt: "2027-03-01T08:00",
      operations: [
        {
          name: "Harden",
          options: [
            { machine: "Old mill", hours: 4, costPerHour: 70 },
            { machine: "Old oven", hours: 3, costPerHour: 95 },
          ],
          pin: { machine: "Old oven", startsAt: "2027-03-02T07:00" },
        },
      ],
      lastTrip: { to: "Old forge", leftAt: "2027-03-01T08:30" },
    },
    {
      name: "Hub",
      operations: [
        {
          name: "Cast",
          options: [{ machine: "Old oven", hours: 2, costPerHour: 95 }],
          actual: { machine: "Old oven", startsAt: "2027-02-26T09:00", endsAt: "2027-02-26T11:00" },
        },
        {
          name: "Anneal",
          options: [{ machine: "Old oven", hours: 1, costPerHour: 95 }],
          actual: { machine: "Old oven", startHour: -8, endHour: -6.5 },
        },
      ],
      lastTrip: { to: "Old forge", from: "Old works", leftHour: -1 },
    },
    {
      name: "Cover",
      operations: [
        {
          name: "Face",
          options: [{ machine: "Old mill", hours: 2, costPerHour: 35 }],
          actual: { machine: "Old mill", startHour: 0, remainingHours: 0.25, expectedHours: 3 },
        },
      ],
    },
  ],
};

const OPTION =
  "machine { name } workCentre { name } hours setupHours hoursPerPiece costPerHour costPerPiece minimumCost kgCo2PerPiece";

const SERIES = "stepHours values startHour startsAt wallClock recurring";

export const WHOLE_PLAN_QUERY = `query ($id: ID!) { plan(id: $id) {
  name carbonTaxPerTonne makespanCostPerHour startsAt timeZone columnMappings
  factories { nodes { name kind downtime { startHour endHour startsAt endsAt } shifts { days startTime endTime }
  electricity { kgCo2PerKwh { ${SERIES} } pricePerKwh { ${SERIES} } solarKw { ${SERIES} } solarPricePerKwh } machines { nodes {
    name energySource kgCo2PerKwh powerKw workCentre { name } costPerHour unlimited initialFamily setUpHour setUpAt
    downtime { startHour endHour startsAt endsAt } shifts { days startTime endTime } changeovers { from to hours }
  } } } }
  routes { nodes { from { name } to { name } hours cost kgCo2 } }
  products { nodes { name operations { nodes { name family resumable waitHours options { nodes { ${OPTION} } } } } } }
  jobs { nodes {
    name product { name } quantity dueHour dueAt latePenaltyPerHour releaseHour releaseAt shipsFrom { name } deliverTo { name }
    lastTrip { to { name } from { name } leftHour leftAt }
    operations { nodes {
      name family resumable waitHours pin { machine { name } startHour startsAt givesWay }
      actual { machine { name } startHour startsAt endHour endsAt remainingHours expectedHours }
      options: statedOptions { nodes { ${OPTION} } }
    } }
  } }
} }`;
