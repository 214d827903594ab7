// `ginger lsp`
import { createConnection } from "vscode-languageserver/node";
import { serve } from "../tools/lsp/server.js";
import { report } from "./io/report.js";
import { stdoutFailure } from "./io/stdio.js";
import { packageVersion } from "./package.js";

/** The connection keeps the process alive, and ends it when the editor says so or goes away. */
export function lspCommand(): undefined {
  process.stdout.on("error", (thrown) => process.exit(report(stdoutFailure(thrown))));
  serve(createConnection(process.stdin, process.stdout), packageVersion());
}
