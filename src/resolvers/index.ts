import "../schema/plan.ts";
import "../schema/factory.ts";
import "../schema/job.ts";
import "../schema/schedule.ts";
import "../schema/scheduled-work.ts";
import "../schema/scheduled-places.ts";
import "../schema/decision.ts";
import "../schema/work-order.ts";
import "./queries.ts";
import "./plans.ts";
import "./factories.ts";
import "./jobs.ts";
import "./runs.ts";
import "./what-ifs.ts";
import "./quotes.ts";
import "./sweeps.ts";
import "./import.ts";
import "../schema/download-paths.ts";
import { builder } from "../schema/builder.ts";

/** Each file above adds its types and fields to the builder. */
export const schema = builder.toSchema();
