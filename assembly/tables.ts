// biome-ignore-all lint/style/useConst: they are set from outside
// What the router reads and writes. Each grid has its own instance, in which `startRouter` sets all of these.
// The names are those of the classes that own the tables, where they are explained. No index is checked.

type Numbers = StaticArray<f64>;
type Integers = StaticArray<i32>;
type Flags = StaticArray<bool>;

// `Problem`.
export let factoryCount: i32 = 0;
export let firstOperation = changetype<Integers>(0);
export let firstOption = changetype<Integers>(0);
export let startIsPinned = changetype<Flags>(0);
export let optionFactory = changetype<Integers>(0);
export let optionCost = changetype<Numbers>(0);
export let optionSeconds = changetype<Numbers>(0);
export let optionRelease = changetype<Numbers>(0);
export let optionDue = changetype<Numbers>(0);
export let optionWait = changetype<Numbers>(0);
export let optionResumable = changetype<Flags>(0);
export let travelSeconds = changetype<Numbers>(0);
export let travelCost = changetype<Numbers>(0);

// `Steadiness`, if the problem has it.
export let isSteady = false;
export let charge = changetype<Numbers>(0);
export let stayFrom = changetype<Numbers>(0);
export let stayUntil = changetype<Numbers>(0);

// `Grid`.
export let slotSeconds: f64 = 0;
export let offset: f64 = 0;
export let axisCount: i32 = 0;
/** Whether real work may start anywhere in its slot, and a route must cost no more than any such start. */
export let slides = false;
export let axisOf = changetype<Integers>(0);
export let whole = changetype<Integers>(0);
export let fraction = changetype<Numbers>(0);
export let slots = changetype<Integers>(0);
export let firstSlot = changetype<Integers>(0);

// `Axis`, by axis.
export let slotCounts = changetype<Integers>(0);
export let isAlwaysOpen = changetype<Flags>(0);
export let opensAt = changetype<StaticArray<Numbers>>(0);
export let reachedAt = changetype<StaticArray<Numbers>>(0);
export let fromCommon = changetype<StaticArray<Integers>>(0);
export let toCommon = changetype<StaticArray<Integers>>(0);
export let stretchCounts = changetype<Integers>(0);
export let stretchOpensAt = changetype<StaticArray<Numbers>>(0);
export let stretchEdges = changetype<StaticArray<Numbers>>(0);

// `RelaxedSchedule`.
export let multipliers: usize = 0;
export let cellCount: i32 = 0;
export let rows = changetype<Integers>(0);
export let options = changetype<Integers>(0);
export let startSlots = changetype<Integers>(0);

// `Congestion`, which sets these itself.
export let history: usize = 0;
export let penalty: usize = 0;
export let excess: usize = 0;
export let newcomer: f64 = 0;
export let leastExcess: f64 = 0;

// `SlotPrices`, by option, if the problem has electricity by the hour. The row is 0 for work that is not metered.
export let hasPrices = false;
export let priceRow = changetype<StaticArray<usize>>(0);
export let priceKw = changetype<Numbers>(0);

// `HeadsAndTails`.
export let leastCost = changetype<Numbers>(0);
export let leastSlots = changetype<Integers>(0);
export let headSlot = changetype<Integers>(0);
export let isDistinct = changetype<Flags>(0);
export let rate = changetype<Numbers>(0);
export let dueSecond = changetype<Numbers>(0);
export let costsBeyond = changetype<Numbers>(0);

// The router's own. A row is one step of a job in one factory, and a step is an operation's place in its job.
/** By step. */
export let firstRow = changetype<Integers>(0);
/** By step: the first common slot in which it may start, and the last in which it may end. */
export let earliest = changetype<Integers>(0);
export let latest = changetype<Integers>(0);
/** By row: its factory, and the first of its options or -1. */
export let rowFactory = changetype<Integers>(0);
export let firstCandidate = changetype<Integers>(0);
/** By option: the next of its row, or -1. */
export let nextCandidate = changetype<Integers>(0);
/** The cells in a row of the next three tables, which are by row and common slot. */
export let rowLength: i32 = 0;
/** The least cost of the rest of the job if the step starts there, and the option that gives it. */
export let values: usize = 0;
export let choices: usize = 0;
/** The same cost if the job arrives there, and may wait. */
export let least: usize = 0;
// Rows for the step that is being filled in, on the common axis and on an option's own.
export let onward: usize = 0;
export let ownOnward: usize = 0;
export let ownValues: usize = 0;
export let ownChoices: usize = 0;
export let ownPrices: usize = 0;
/** Room for so many lags, each with a row of arrivals, and for one more such row. */
export let mostLags: i32 = 0;
export let lags = changetype<Numbers>(0);
export let arrivals: usize = 0;
