// `ginger playground`
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { GingerError } from "../../gg/error.js";
import { cannotWrite, isSameFile, writeAtomically } from "../../system/output-file.js";
import { readSource } from "../../system/source-files.js";
import { usageError } from "../cli-parts.js";
import { flush, print } from "../io/stdio.js";

export interface PlaygroundOptions {
  readonly out?: string;
  readonly port?: number;
}

const LOOPBACK = "127.0.0.1";
const HIGHEST_PORT = 65_535;

/** The page is one file, with its policy, its scripts and the program to start with inside. */
function pageWith(file: string | undefined): string {
  const page = readFileSync(new URL("../../playground.html", import.meta.url), "utf8");
  if (file === undefined) return page;
  const given = { name: basename(file), source: readSource(file).text };
  const json = JSON.stringify(given).replaceAll("<", "\\u003c");
  return page.replace('id="given">null<', () => `id="given">${json}<`);
}

async function writePage(folder: string, file: string | undefined): Promise<void> {
  const [path, page] = [join(folder, "index.html"), pageWith(file)];
  if (file && isSameFile(file, path))
    throw usageError(`the output would replace the program ${file}`);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (thrown) {
    throw cannotWrite(folder, thrown);
  }
  await writeAtomically(path, (temporary) => writeFileSync(temporary, page));
}

/**
 * Another site can point a name of its own at this address, and a browser would then let that site
 * read the page. Its requests carry its name, so only the loopback's names are accepted. The port
 * may be any, since a tunnel or a container forwards from a port of its own.
 */
function isForThisServer({ headers }: IncomingMessage): boolean {
  return /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i.test(headers.host ?? "");
}

function answer(
  request: IncomingMessage,
  response: ServerResponse,
  file: string | undefined,
): void {
  const send = (status: number, body: string, headers: Record<string, string> = {}): void => {
    response
      .writeHead(status, {
        "content-type": "text/plain; charset=utf-8",
        "content-security-policy": "default-src 'none'",
        "x-content-type-options": "nosniff",
        "cross-origin-resource-policy": "same-origin",
        "cache-control": "no-store",
        ...headers,
      })
      .end(body);
  };
  const path = request.url?.split("?")[0];
  if (!isForThisServer(request)) send(403, "This server answers only to its loopback address.\n");
  else if (request.method !== "GET" && request.method !== "HEAD")
    send(405, "Only GET is allowed.\n", { allow: "GET, HEAD" });
  else if (path !== "/" && path !== "/index.html") send(404, "There is only the page at /.\n");
  else {
    try {
      // It is read for each request, so that reloading shows the file as it is.
      const page = pageWith(file);
      const policy = /"Content-Security-Policy" content="([^"]+)"/.exec(page)?.[1];
      send(200, page, {
        "content-type": "text/html; charset=utf-8",
        "content-security-policy": `${policy}; frame-ancestors 'none'`,
      });
    } catch (thrown) {
      if (!(thrown instanceof GingerError)) throw thrown;
      send(500, `${thrown.message}\n`);
    }
  }
}

export async function playgroundCommand(
  file: string | undefined,
  { out, port = 0 }: PlaygroundOptions,
): Promise<undefined> {
  if (out !== undefined) return void (await writePage(out, file));
  if (port > HIGHEST_PORT) throw usageError(`a port is at most ${HIGHEST_PORT}`);
  if (file !== undefined) readSource(file);
  const server = createServer((request, response) => answer(request, response, file));
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (thrown) {
    const { code, message } = thrown as NodeJS.ErrnoException;
    throw usageError(
      `cannot serve on port ${port}: ${code === "EADDRINUSE" ? "it is in use" : message}`,
      "without --port, a free one is taken",
    );
  }
  print(
    `The playground is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/ (Ctrl-C stops it)\n`,
  );
  flush();
  await once(server, "close");
}
