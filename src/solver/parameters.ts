import { z } from "zod";

type Parameter = z.ZodDefault<z.ZodNumber>;

// Each gives a range, and takes the default.
const share = (value: number): Parameter => z.number().min(0).max(1).default(value);
const positive = (value: number): Parameter => z.number().positive().default(value);
const atLeast = (least: number, value: number): Parameter => z.number().min(least).default(value);
const count = (least: number, value: number): Parameter => z.int().min(least).default(value);
const on = z.boolean().default(true);

/** Any field may be left out, and so may the whole group. */
function group<Shape extends z.ZodRawShape>(shape: Shape): z.ZodPrefault<z.ZodObject<Shape, z.core.$strict>> {
  const schema = z.strictObject(shape);
  return schema.prefault({} as z.input<typeof schema>);
}

/** The work on one child. */
export interface Recipe {
  /** Moves of annealing, for each operation. */
  moves: number;
  /** Rounds of negotiation, and the share of children that get them. */
  rounds: number;
  negotiatedShare: number;
  /** The first temperature. */
  heat: number;
}

function recipe({ moves, rounds, negotiatedShare, heat }: Recipe): z.ZodType<Recipe, Partial<Recipe> | undefined> {
  return group({
    moves: atLeast(0, moves),
    rounds: atLeast(0, rounds),
    negotiatedShare: share(negotiatedShare),
    heat: positive(heat),
  });
}

/**
 * Everything that tunes `HGA`. So that one set suits every plan, times are in mean durations of an operation, and
 * temperatures and other money are in the plan's money scale, unless a parameter says otherwise.
 */
export const parametersSchema = group({
  /** Switching one off shows what it adds. */
  mechanisms: group({ population: on, negotiation: on, annealing: on, tabu: on, multiplierGuidance: on }),

  genetic: group({
    /** The most of the time that finding multipliers takes before the first epoch, and the bound's share after that. */
    openingShare: share(0.2),
    boundShare: share(0.1),
    /** A last epoch shorter than this share of the one before is not worth starting, so that one is stretched. */
    shortestEpoch: share(0.3),
    /** The share of children that are mutants of the elite. The others are crossovers. */
    mutantShare: share(0.2),
    /** Where only the makespan counts, the share of the crossovers that blend their parents' times. */
    blendShare: share(0.7),
    /** Ruin and recreate takes out up to this many jobs, and puts them back with this breadth and blur of costs. */
    mostJobsRemoved: count(1, 3),
    recreateBreadth: count(2, 8),
    recreateBlur: atLeast(0, 10),
    /** The seconds for which their metered work may wait. */
    recreateWait: atLeast(0, 172_800),
    /** How far the other mutation slides a job. */
    slide: atLeast(0, 6),
    /** A run has stalled after this many evaluations, times the square of the operations, without a better schedule. */
    patience: positive(5000),
  }),

  /** A large plan's first child, which comes before the opening. */
  sketch: group({
    /** The most of the time that its multipliers take. */
    boundShare: share(0.5),
    /** Rounds of negotiation, and moves of annealing for each operation. */
    rounds: count(1, 40),
    moves: atLeast(0, 10),
    /** A run is short if it has less than so many times the multipliers' time left. */
    shortRun: atLeast(0, 12),
    /** A short run's sketch negotiates for so many rounds, or for this share of the time that is left. */
    onlyChild: group({ rounds: count(1, 800), biddingShare: positive(0.6) }),
  }),

  population: group({
    largestSize: count(2, 50),
    /** Survivors must at first be this share of the founders' mean distance apart. */
    firstSpacing: share(0.4),
    /** The progress through the epoch at which that spacing has shrunk to nothing. */
    spacingEnds: positive(0.9),
    /** The most that one operation's difference in start adds to a distance. */
    farthest: positive(10),
    /** Generations between two migrations. */
    migrationInterval: count(1, 8),
    /** Migrants join only this far into an epoch. Until then, the islands are independent tries at the best region. */
    mixingProgress: share(0.6),
  }),

  effort: group({
    /** Where every operation has one machine, order is everything, and many short, hot searches find it. */
    jobShop: recipe({ moves: 25, rounds: 20, negotiatedShare: 0.5, heat: 0.3 }),
    /** A job shop's multipliers can lead all founders the same wrong way, so every other epoch does not negotiate. */
    unguided: recipe({ moves: 15, rounds: 0, negotiatedShare: 0, heat: 0.5 }),
    /** Where there is a wide choice of machines, negotiation does most of the work, and annealing only tidies up. */
    flexible: recipe({ moves: 60, rounds: 250, negotiatedShare: 1, heat: 0.17 }),
    /** Without due times no job would compete for a slot. */
    undated: recipe({ moves: 250, rounds: 0, negotiatedShare: 0, heat: 0.17 }),
    /** The options for each operation at which a plan is wholly flexible. Below that, two recipes are blended. */
    wideChoice: atLeast(2, 5),
    /** The operations at which a plan needs a whole recipe. */
    longJobShop: positive(150),
    longFlexible: positive(400),
    /**
     * Negotiation allows only for a mean changeover, so annealing has to group the families. Its moves grow by this
     * factor for changeovers as long as the work, and by the second at most.
     */
    changeoverMoves: atLeast(0, 20),
    mostChangeoverMoves: atLeast(1, 8),
    /** An epoch has about this many children, times the square of the population's size. */
    childrenFactor: positive(4),
    /** With time for more children than the first, each gets more work. With time for fewer than the second, less. */
    manyChildren: positive(1000),
    fewestChildren: positive(5),
    /** With time for fewer children, founders would never catch up with a warm start, so it is mended alone. */
    fewestToStartOver: atLeast(0, 40),
    /** The share of a recipe that each step of that mending gets. Under a move cost, few long steps do better. */
    mendingShare: positive(0.3),
    steadyMendingShare: positive(1),
  }),

  negotiation: group({
    /** The finest grid that is worth its time, in slots for a mean duration. */
    slotsPerOperation: positive(7),
    /** Where the slots do not fit the plan's times, jobs aim to be this early. */
    dueMargin: atLeast(0, 0.7),
    /** See `DispatchWeights`. */
    dispatch: group({ idle: atLeast(0, 5), changeover: atLeast(0, 5), lead: atLeast(0, 1) }),
    /** The first penalty for sharing a slot, in slot values. A high one keeps a child like its parents. */
    firstPenalty: group({ founder: positive(0.1), child: positive(0.3), mutant: positive(0.6) }),
    lastPenalty: positive(1.5),
    /** A founder negotiates this many times as long as a child. */
    founderRounds: positive(2),
    /** Each round, an overbooked slot's history cost rises by this share of the penalty. */
    rise: share(0.15),
    /** An empty slot's falls by this share of that. */
    fall: share(0.2),
    /** The share of the last child's history that the next one opens with. The rest is the bound's multipliers. */
    memory: share(0),
    /** How often a job that is in nobody's way is routed again, and how often a job looks beyond its neighbourhood. */
    contentShare: share(0.2),
    farShare: share(0.05),
    /** That neighbourhood: how far a job looks in time, and how much dearer an option may be, in slot values. */
    timeReach: positive(4.5),
    costMargin: atLeast(0, 0.7),
    /** The factor on a re-plan's move cost. At 1, the penalties drown it, and work is moved that need not be. */
    moveWeight: atLeast(1, 2),
    /** Each round, a roof that is loaded twice over has its price raised by this share of the way to the grid's. */
    roofStep: share(0.1),
  }),

  annealing: group({
    /** The money scale is the rise in cost that this share of the worsening moves stay under. */
    riseShare: share(0.1),
    lastHeat: positive(0.04),
    /** Each search starts up to this many times hotter or cooler than its recipe says. */
    heatRange: atLeast(1, 1.5),
    /** How much dearer an option is that is tried e times less often. */
    optionSpread: positive(0.7),
    /** What a second of machine time is taken to be worth, as a share of a second of makespan. */
    loadShare: share(0.4),
    /** Draws spent looking for an operation on a late job's critical path. The last one is taken regardless. */
    criticalDraws: count(1, 4),
    /** The shares of three kinds of move. The rest are relocations to another lane. */
    shiftShare: share(0.25),
    swapShare: share(0.35),
    ejectionShare: share(0.2),
    /** Under a move cost, the share of moves that end or begin the hold which keeps an operation in its old place. */
    holdShare: share(0.15),
    /** The share of the draws of metered work that only change its wait. */
    waitShare: share(0.2),
    /** How far past its present end an operation with slack is tried, in its own durations. */
    lookAhead: atLeast(0, 8),
  }),

  /** The local search where only the makespan counts. */
  tabu: group({
    /** The moves that are estimated for a child, times the square of the operations. */
    moves: positive(10),
    mostOperations: count(0, 5000),
    /** The steps for which a move may not be undone: at least so many, and at most twice that. */
    orderTenure: atLeast(0, 6),
    optionTenure: atLeast(0, 10),
    /** What a second of machine time is taken to be worth, as a share of a second of makespan. */
    loadShare: atLeast(0, 0.5),
  }),

  subgradient: group({
    /** The grid of the steps: its slots for a mean duration, and the most in all. A smaller plan than this gets finer ones. */
    slotsPerOperation: positive(6),
    mostSlots: count(16, 3000),
    smallPlan: positive(400),
    /** The same for the grid of the proofs. A very large plan gets fewer. */
    proofSlotsPerOperation: positive(100),
    mostProofSlots: count(16, 20_000),
    /** Where that grid has no more slots than this, times the operations, the steps are taken on it too. */
    mostFineCells: count(0, 500_000),
    /** Time past the grid is free. To reach the last due time, the grid may grow to so many times its usual length. */
    mostStretch: atLeast(1, 1),
    /** The steps of the first cycle, and how many times longer each later one is. */
    firstCycle: count(1, 25),
    cycleGrowth: atLeast(1, 3),
    /** The cycles after which the multipliers can steer a search, and the most that there are. */
    informativeAfter: count(0, 2),
    mostCycles: count(1, 7),
    /** No more follow a later cycle that has closed less than this share of the gap. */
    leastGain: share(0.002),
    /** The share of itself by which a multiplier first moves, for one job too many. Each cycle begins lower by a factor. */
    firstStep: positive(0.1),
    stepFall: share(0.55),
    /** A cycle's last step, as a share of its first. */
    lastShare: share(0.1),
    /** A multiplier of zero moves as if it were this many slot values. */
    leastUnit: positive(1),
    /** What a job pays for each one too many in a slot, in steps. */
    crowding: positive(2),
    /** The weight of the neighbouring slots' excess beside a slot's own, and how far those neighbours reach. */
    smoothing: atLeast(0, 3),
    smoothingReach: positive(3),
    /** The newest step's weight in the mean of the multipliers. */
    averaging: share(0.15),
    /** The same for a roof's price as in negotiation. It falls with the square root of the steps taken. */
    roofStep: share(0.7),
    /** A job searches all its routes in one step of this many. */
    fullEvery: count(1, 8),
    /** How far it looks in time in the others, and how much dearer an option may be, in mean option costs. */
    timeReach: positive(8),
    costMargin: atLeast(0, 0.3),
  }),

  energy: group({
    /** Electricity is minor while it is under this share of the cost, and of the cost above the jobs' cheapest routes. */
    minorShare: share(0.4),
    /** Annealing then ignores it for this share of its moves, the hottest. */
    unmeteredShare: share(0.7),
    /** The most passes that settle the times of metered work: on each child, and on the result. */
    childPasses: count(0, 1),
    lastPasses: count(0, 20),
  }),

  /** A run under a carbon cap. Shares are of its time. */
  cap: group({
    /** The greedy schedules, at different shadow prices, that come before any search. */
    mostBuilds: count(0, 6),
    /** The search that ignores the cap, and each trial of a shadow price. */
    uncappedShare: share(0.1),
    trialShare: share(0.06),
    mostTrials: count(0, 4),
    /** All of those together. The rest goes to the search within the cap. */
    steeringShare: share(0.4),
    /** Of that rest, this share goes to a last search that lifts the cap again. */
    liftedShare: share(0.2),
  }),

  pins: group({
    /** How often each run-up to a pin is routed, on average, before repair takes over. */
    turns: count(0, 10),
    /** The moves of repair for each operation: while no valid schedule is known, and on a child. */
    searchMoves: atLeast(0, 1000),
    childMoves: atLeast(0, 50),
    /** Repair's temperature, on a scale where a miss by one mean duration counts for about 1. */
    heat: positive(0.1),
    /** After this many moves on each missed pin, the weight of those still missed rises, and the others' decays. */
    batch: count(1, 100),
    rise: atLeast(0, 0.3),
    decay: share(0.99),
    /** The shares of moves that put a filler before the pin, that clear a place for a culprit, and that eject work. */
    fillerShare: share(0.1),
    detourShare: share(0.5),
    ejectionShare: share(0.3),
  }),

  ties: group({
    /** The operations visited: this many times the square of the plan's operations, and at most so many. */
    workFactor: atLeast(0, 1000),
    mostWork: atLeast(0, 2e7),
    /** The share of that for a run that a limit has ended. One that ended by itself has time for all of it. */
    briefShare: share(0.1),
    /** The first and the last temperature. For changeovers they are in mean changeovers. */
    heat: positive(0.3),
    lastHeat: positive(0.03),
    /** The share of moves that slide a whole job, and the most operations that it passes on one lane. */
    jobShare: share(0.2),
    farthestSlide: atLeast(1, 16),
  }),

  /** The search for a decision's alternative, which must stay near a good schedule. It is no part of a run. */
  forced: group({
    /** A step that negotiates, and one that only anneals. */
    negotiated: recipe({ moves: 25, rounds: 25, negotiatedShare: 1, heat: 0.035 }),
    annealed: recipe({ moves: 80, rounds: 0, negotiatedShare: 0, heat: 0.2 }),
    /** Negotiation's first penalty, and how many times higher or lower a step may take it. */
    firstPenalty: positive(0.55),
    penaltyRange: atLeast(1, 1.3),
    /** The share of negotiated steps that begin by crossing with the schedule itself, which undoes needless changes. */
    crossShare: share(0.3),
    /** The share of steps that put the job back to its old times, over whatever is there now. */
    returnShare: share(0.15),
    /** After this many steps without a gain, this share of steps mutate, and the first penalty is so many times lower. */
    restlessAfter: positive(30),
    mutantShare: share(0.5),
    restlessRelief: atLeast(1, 3),
    /** The temperature at which the search goes on from a step that made things worse. */
    heat: atLeast(0, 0.4),
    /** A plan with more operations than the first moves only so many as the second: those nearest in time to the choice. */
    mostOperations: count(1, 600),
    focus: count(1, 150),
    /** The most seconds of counted work for one step's annealing. In a long queue, one move shifts thousands of operations. */
    mostStepSeconds: positive(0.03),
  }),

  enumeration: group({
    /** Beyond this many operations without a pinned start, it would not finish and is not tried. */
    mostFreeOperations: count(0, 14),
    /** The options that it tries before giving up. The default takes some tens of milliseconds. */
    mostTrials: count(0, 2e6),
    /** Those of a first attempt, before any local search. */
    firstTrials: count(0, 20_000),
  }),
});

export type SearchParameters = z.output<typeof parametersSchema>;
export type ParameterChanges = z.input<typeof parametersSchema>;
