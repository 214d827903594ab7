// An editor's side of the Language Server Protocol, over the stdio of `ginger lsp`.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Diagnostic, Position } from "vscode-languageserver";
import type { Files } from "./harness.js";
import { type Running, withRunning } from "./shell.js";

interface Message {
  readonly id?: number;
  readonly method?: string;
  readonly params?: { uri: string; version?: number; diagnostics: Diagnostic[] };
  readonly result?: unknown;
  readonly error?: { message: string };
}

export class Editor {
  private serial: number = 0;

  constructor(readonly server: Running) {}

  uriOf(path: string): string {
    return pathToFileURL(join(this.server.folder, path)).href;
  }

  notify(method: string, params?: object, id?: number): void {
    const body = JSON.stringify({ jsonrpc: "2.0", id, method, params });
    this.server.send(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  /** The next message from the server that is `wanted`. */
  async next(wanted: (message: Message) => boolean): Promise<Message> {
    for (;;) {
      const header = await this.server.until("\r\n\r\n");
      const length = /^Content-Length: (\d+)\r\n/.exec(header)?.[1];
      if (!length) throw new Error(`the server wrote something that is no message: ${header}`);
      const message: Message = JSON.parse(await this.server.until(Number(length)));
      if (wanted(message)) return message;
    }
  }

  async request(method: string, params?: object): Promise<unknown> {
    const id = ++this.serial;
    this.notify(method, params, id);
    const { result, error } = await this.next((message) => message.id === id && !message.method);
    if (error) throw new Error(error.message);
    return result;
  }

  /** Asks `textDocument/${what}`. */
  ask(what: string, path: string, position?: Position): Promise<unknown> {
    const textDocument = { uri: this.uriOf(path) };
    return this.request(`textDocument/${what}`, { textDocument, position });
  }

  open(path: string, text: string): void {
    const textDocument = { uri: this.uriOf(path), languageId: "ginger", version: 0, text };
    this.notify("textDocument/didOpen", { textDocument });
  }

  /** Replaces what lies between two positions. */
  edit(path: string, start: Position, end: Position, text: string): void {
    this.notify("textDocument/didChange", {
      textDocument: { uri: this.uriOf(path), version: ++this.serial },
      contentChanges: [{ range: { start, end }, text }],
    });
  }

  /** The next diagnostics that the server sends for the file. */
  async diagnosticsOf(path: string): Promise<Diagnostic[] | undefined> {
    const { params } = await this.next((message) => message.params?.uri === this.uriOf(path));
    return params?.diagnostics;
  }
}

export function withEditor<T>(
  files: Files,
  work: (editor: Editor) => Promise<T>,
  capabilities: object = {},
): Promise<T> {
  return withRunning("ginger lsp --stdio", files, async (server) => {
    const editor = new Editor(server);
    await editor.request("initialize", { processId: null, rootUri: null, capabilities });
    editor.notify("initialized", {});
    return work(editor);
  });
}
