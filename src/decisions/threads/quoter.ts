import { fitJob } from "../fit-job.ts";
import type { QuoteRequest } from "../quote.ts";
import { serve } from "./serve.ts";

serve((scenario, operations, { job }: QuoteRequest) => fitJob(scenario, operations, JSON.parse(job)));
