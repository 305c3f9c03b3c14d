/**
 * Prisma's schema engine in its WebAssembly build, which needs no download. It leans on Prisma's internals (hence
 * `any`), so only development uses it: to write a migration and to test for drift.
 */
// biome-ignore-all lint/suspicious/noExplicitAny: the engine's glue code and the adapter's private parts have no types
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from "@prisma/driver-adapter-utils";
import * as glue from "@prisma/schema-engine-wasm/schema_engine_bg";
import pg from "pg";
import { packagePath } from "../src/settings/package.ts";
import { readMigrations } from "../src/store/migrations.ts";

const filters = { externalTables: [], externalEnums: [] };
const SINGLE_CHARACTER = 18;
/** The adapter refuses the catalog's own types ("char", name and their arrays), so they pass as text and text[]. */
const TEXT_TYPES: Record<number, number> = { [SINGLE_CHARACTER]: 25, 19: 25, 1002: 1009, 1003: 1009 };

const folder = dirname(createRequire(import.meta.url).resolve("@prisma/schema-engine-wasm"));
const engineModule = new WebAssembly.Module(readFileSync(join(folder, "schema_engine_bg.wasm")));
const engineExports: any = new WebAssembly.Instance(engineModule, { "./schema_engine_bg.js": glue as any }).exports;
(globalThis as any).PRISMA_WASM_PANIC_REGISTRY ??= { set_message: console.error };
(glue as any).__wbg_set_wasm(engineExports);
engineExports.__wbindgen_start();

export function readSchema(): string {
  return readFileSync(packagePath("prisma/schema.prisma"), "utf8");
}

/** The SQL that would take the database to `schema`, or "" if it is there already. */
export function missingSql(url: string, schema = readSchema()): Promise<string> {
  const files = [{ path: "schema.prisma", content: schema }];
  return withEngine(url, schema, async (engine) => {
    const { exitCode, stdout } = await engine.diff({
      from: { tag: "schemaDatasource", files, configDir: packagePath("prisma") },
      to: { tag: "schemaDatamodel", files },
      script: true,
      exitCode: true,
      filters,
    });
    return exitCode === 0 ? "" : (stdout ?? "");
  });
}

/** What Prisma makes of the database's record of migrations. */
export function diagnoseHistory(url: string): ReturnType<glue.SchemaEngine["diagnoseMigrationHistory"]> {
  const migrationsList = {
    baseDir: packagePath("prisma/migrations"),
    lockfile: { path: "migration_lock.toml", content: 'provider = "postgresql"' },
    shadowDbInitScript: "",
    migrationDirectories: readMigrations().map(({ name, sql }) => ({
      path: name,
      migrationFile: { path: "migration.sql", content: { tag: "ok" as const, value: sql } },
    })),
  };
  return withEngine(url, readSchema(), (engine) =>
    engine.diagnoseMigrationHistory({ migrationsList, optInToShadowDatabase: false, filters }),
  );
}

async function withEngine<T>(url: string, schema: string, use: (engine: glue.SchemaEngine) => Promise<T>): Promise<T> {
  const pool = new pg.Pool({ connectionString: url, max: 1 });
  try {
    const adapter = bindMigrationAwareSqlAdapterFactory(catalogAdapter(pool));
    return await use(await glue.SchemaEngine.new({ datamodels: [["schema.prisma", schema]] }, () => {}, adapter));
  } finally {
    await pool.end();
  }
}

/** Prisma's adapter for pg, taught to read the system catalog. */
function catalogAdapter(pool: pg.Pool): PrismaPg {
  const trueTypes = new WeakMap<object, number[]>();
  const query: any = pool.query.bind(pool);
  pool.query = (async (request: any, values: unknown) => {
    const parserOf = request.types?.getTypeParser;
    const types = parserOf && { getTypeParser: (id: number, format: string) => parserOf(TEXT_TYPES[id] ?? id, format) };
    const result = await query(types ? { ...request, types } : request, values);
    const fields: pg.FieldDef[] = result.fields ?? [];
    trueTypes.set(
      result.rows ?? [],
      fields.map((field) => field.dataTypeID),
    );
    for (const field of fields) field.dataTypeID = TEXT_TYPES[field.dataTypeID] ?? field.dataTypeID;
    return result;
  }) as any;

  return new (class extends PrismaPg {
    override async connect(): ReturnType<PrismaPg["connect"]> {
      const adapter = await super.connect();
      const queryRaw = adapter.queryRaw.bind(adapter);
      adapter.queryRaw = async (request) => {
        const result = await queryRaw(request);
        // The engine panics if a "char" column is called text.
        trueTypes.get(result.rows)?.forEach((id, column) => {
          if (id === SINGLE_CHARACTER) result.columnTypes[column] = ColumnTypeEnum.Character;
        });
        return result;
      };
      return adapter;
    }
  })(pool);
}
