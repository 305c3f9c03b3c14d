import { writeFileSync } from "node:fs";
import { writeJson } from "../src/formats/json.ts";
import { planJsonSchema } from "../src/formats/json-schema.ts";

writeFileSync(new URL("../plan.schema.json", import.meta.url), writeJson(planJsonSchema()));
