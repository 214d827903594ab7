// `ginger lsp`
import { createConnection } from "vscode-languageserver/node";
import { serve } from "../tools/lsp/server.js";
import { packageVersion } from "./package.js";

/** The connection keeps the process alive, and ends it when the editor says so or goes away. */
export function lspCommand(): undefined {
  serve(createConnection(process.stdin, process.stdout), packageVersion());
}
