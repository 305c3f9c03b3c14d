import { findAlternatives } from "../counterfactual/find.ts";
import { serve } from "./serve.ts";

serve((scenario, operations) => JSON.stringify(findAlternatives(scenario, operations)));
