export interface Example {
  query: string;
  variables?: Record<string, unknown>;
}

const PLANS = `# Press the play button. The other tabs store a
# plan, solve one, follow a run and read it.
# If the server needs a key, put under Headers:
# {"Authorization": "Bearer KEY"}
query Plans {
  plans(first: 10) {
    nodes {
      id
      name
      carbonTaxPerTonne
      machines {
        nodes { name energySource }
      }
      jobs { totalCount }
      runs(first: 1) {
        nodes { id status best { total } }
      }
    }
  }
}
`;

const CREATE_PLAN = `# One solar lathe cannot finish both jobs on time.
# Is a trip to a coal-powered one worth it?
mutation CreatePlan {
  createPlan(input: {
    name: "Two shafts"
    carbonTaxPerTonne: 80
    factories: [
      { name: "Our shop", kind: IN_HOUSE, machines: [{ name: "Lathe", energySource: SOLAR, powerKw: 15 }] }
      { name: "Turnwell", kind: SUBCONTRACTOR, machines: [{ name: "Their lathe", energySource: COAL, powerKw: 22 }] }
    ]
    routes: [{ from: "Our shop", to: "Turnwell", hours: 4, cost: 60 }]
    jobs: [
      {
        name: "Drive shaft", dueHour: 20, latePenaltyPerHour: 90
        operations: [{ name: "Turn", options: [{ machine: "Lathe", hours: 18, costPerHour: 40 }] }]
      }
      {
        name: "Pump shaft", dueHour: 24, latePenaltyPerHour: 70, shipsFrom: "Our shop", deliverTo: "Our shop"
        operations: [{
          name: "Turn"
          options: [
            { machine: "Lathe", hours: 16, costPerHour: 40 }
            { machine: "Their lathe", hours: 14, costPerHour: 55 }
          ]
        }]
      }
    ]
  }) {
    plan { id }
    userErrors { code message path }
  }
}
`;

const SOLVE = `# Under Variables, give the id of a plan.
mutation Solve($planId: ID!) {
  solve(input: { planId: $planId, timeLimitSeconds: 10 }) {
    run { id status }
    userErrors { code message path }
  }
}
`;

const PROGRESS = `# Under Variables, give the id of a run.
# One that has ended plays its history.
subscription Progress($runId: ID!) {
  solveProgress(runId: $runId) {
    status
    generation
    best { total tardiness machine carbon transport }
    gapPercent
  }
}
`;

const SCHEDULE = `# Under Variables, give the id of a run.
query Schedule($runId: ID!) {
  run(id: $runId) {
    status
    stopReason
    schedule {
      cost { total tardiness machine carbon transport }
      carbonKg
      operations(first: 50) {
        nodes { job { name } name machine { name } startHour endHour subcontractor { name } }
      }
    }
  }
}
`;

/** GraphiQL's opening tabs, in the order in which a new user runs them. */
export function examples(planId = "plan_...", runId = "run_..."): Example[] {
  return [
    { query: PLANS },
    { query: CREATE_PLAN },
    { query: SOLVE, variables: { planId } },
    { query: PROGRESS, variables: { runId } },
    { query: SCHEDULE, variables: { runId } },
  ];
}
