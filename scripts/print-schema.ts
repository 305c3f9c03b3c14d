import { writeFileSync } from "node:fs";
import { printSchema } from "graphql";
import { writeJson } from "../src/formats/json.ts";
import { schema } from "../src/resolvers/index.ts";
import { cacheSettingsOf } from "../src/server/cache-settings.ts";

writeFileSync(new URL("../schema.graphql", import.meta.url), `${printSchema(schema)}\n`);
writeFileSync(new URL("../cache-settings.json", import.meta.url), writeJson(cacheSettingsOf(schema)));
