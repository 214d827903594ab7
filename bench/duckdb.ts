// DuckDB as a peer. It is large and only the benchmarks want it, so they install it for themselves.
import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { cacheFolder } from "../system/cache-folder.js";
import { scratch, USER_ENVIRONMENT } from "./measure.js";

const DUCKDB_VERSION = "1.5.6-r.1";

interface Connection {
  run(sql: string): Promise<unknown>;
}

interface Api {
  readonly DuckDBInstance: {
    create(
      path: string,
      options: Record<string, string>,
    ): Promise<{ connect(): Promise<Connection> }>;
  };
}

function load(): Api {
  const folder = join(cacheFolder(), `duckdb-${DUCKDB_VERSION}`);
  const installed = join(folder, "node_modules/@duckdb/node-api");
  if (!existsSync(installed)) {
    const flags = ["--prefix", folder, "--no-save", "--no-audit", "--ignore-scripts"];
    execFileSync("npm", ["install", ...flags, `@duckdb/node-api@${DUCKDB_VERSION}`], {
      env: USER_ENVIRONMENT,
    });
  }
  return createRequire(import.meta.url)(installed);
}

/** Runs a query into a file of JSON lines. Starting DuckDB is not part of the time. */
export type Query = (sql: string) => Promise<{ wallSeconds: number; output: string }>;

export async function startDuckDb(threads: number): Promise<Query> {
  const options = { threads: `${threads}`, autoinstall_known_extensions: "false" };
  const connection = await (await load().DuckDBInstance.create(":memory:", options)).connect();
  return async (sql) => {
    const output = scratch("duckdb.jsonl");
    rmSync(output, { force: true });
    const start = performance.now();
    await connection.run(`COPY (${sql}) TO ${quoted(output)} (FORMAT json)`);
    return { wallSeconds: (performance.now() - start) / 1000, output };
  };
}

export function quoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
