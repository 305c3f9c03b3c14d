import { writeFileSync } from "node:fs";
import { printSchema } from "graphql";
import { schema } from "../src/resolvers/index.ts";

writeFileSync(new URL("../schema.graphql", import.meta.url), `${printSchema(schema)}\n`);
