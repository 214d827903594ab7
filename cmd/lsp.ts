// `ginger lsp`
import { createConnection } from "vscode-languageserver/node";
import { inProtocolOrder } from "../tools/lsp/lifecycle.js";
import { serve } from "../tools/lsp/server.js";
import { report } from "./io/report.js";
import { stdoutFailure } from "./io/stdio.js";
import { packageVersion } from "./package.js";

/** The connection keeps the process alive, and ends it when the editor says so or goes away. */
export function lspCommand(): undefined {
  process.stdout.on("error", (thrown) => process.exit(report(stdoutFailure(thrown))));
  const connection = inProtocolOrder((messageStrategy) =>
    createConnection(process.stdin, process.stdout, { messageStrategy }),
  );
  serve(connection, packageVersion());
}
