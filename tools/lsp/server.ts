// The language server: the protocol's requests, answered by the tools that the commands use.
import {
  type ClientCapabilities,
  type Connection,
  DiagnosticSeverity,
  DiagnosticTag,
  DidChangeWatchedFilesNotification,
  type Diagnostic as EditorDiagnostic,
  type Hover,
  type Location,
  type Range,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
  type TextEdit,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { type Diagnostic, renderLocation } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";
import { type Place, Source } from "../../gg/source.js";
import { format } from "../format/format.js";
import { lint } from "../lint/lint.js";
import { complete } from "./completion.js";
import { type Cursor, cursorAt } from "./cursor.js";
import { describe } from "./hover.js";
import { markedUp, preferredKind } from "./markup.js";
import { keyOf, rangeOf, type View, Workspace } from "./workspace.js";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: { triggerCharacters: ["!", "."] },
  definitionProvider: true,
  documentFormattingProvider: true,
};

/** How long typing must pause before the documents are checked. */
const PAUSE_MILLISECONDS = 100;

/** More would only slow the editor. */
const MOST_DIAGNOSTICS = 1000;

const START: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

/** An error in a module is shown on the import that leads to it. */
function toEditor(diagnostic: Diagnostic<string>, { files: [file] }: View): EditorDiagnostic {
  const { code, message, hint, place, severity } = diagnostic;
  const foreign = place !== undefined && place.source !== file.source;
  const imports = foreign
    ? [...(file.scope?.bindings.values() ?? [])].filter(({ module }) => module)
    : [];
  const via = imports.find(({ module }) => module?.source === place?.source) ?? imports[0];
  const shown = foreign ? via?.name.place : place;
  return {
    range: shown ? rangeOf(shown) : START,
    severity: severity ? DiagnosticSeverity.Warning : DiagnosticSeverity.Error,
    code,
    source: "ginger",
    message: `${foreign ? `${renderLocation(place)}: ` : ""}${message}${hint ? `\nhint: ${hint}` : ""}`,
    tags: code === "unused" ? [DiagnosticTag.Unnecessary] : undefined,
  };
}

function formatting(document: TextDocument): TextEdit[] {
  const text = document.getText();
  try {
    const newText = format(new Source(document.uri, text));
    const range = { start: START.start, end: document.positionAt(text.length) };
    return newText === text ? [] : [{ range, newText }];
  } catch (thrown) {
    // Text that does not parse is left alone; its diagnostic says why.
    if (thrown instanceof GingerError) return [];
    throw thrown;
  }
}

/** Asks to hear of modules that change on disk. If the editor refuses, the next edit shows them. */
function watchModules({ client }: Connection): void {
  const watchers = [{ globPattern: "**/*.gg" }];
  client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => undefined);
}

export function serve(connection: Connection, version: string): void {
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(() => documents.all());
  let client: ClientCapabilities["textDocument"];

  const publish = (): void => {
    const views = documents.all().map((document) => workspace.viewOf(document));
    const imported = new Set(views.flatMap(({ files }) => files.slice(1).map(({ key }) => key)));
    documents.all().forEach((document, at) => {
      const found = lint(views[at], imported.has(keyOf(document))).slice(0, MOST_DIAGNOSTICS);
      const diagnostics = found.map((diagnostic) => toEditor(diagnostic, views[at]));
      connection.sendDiagnostics({ uri: document.uri, version: document.version, diagnostics });
    });
  };
  let pause: ReturnType<typeof setTimeout> | undefined;
  const changed = ({ document }: { document?: TextDocument }): void => {
    workspace.changed(document);
    clearTimeout(pause);
    pause = setTimeout(publish, PAUSE_MILLISECONDS);
  };
  documents.onDidChangeContent(changed);
  documents.onDidSave(changed);
  connection.onDidChangeWatchedFiles(() => changed({}));
  documents.onDidClose(({ document }) => {
    changed({ document });
    workspace.closed(document);
    connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
  });

  const hover = (cursor: Cursor, view: View): Hover | undefined => {
    const description = describe(cursor, view);
    return (
      description && {
        contents: markedUp(description, preferredKind(client?.hover?.contentFormat)),
        range: rangeOf({ source: view.files[0].source, span: cursor.syntax }),
      }
    );
  };
  const definition = ({ definition: found }: Cursor, { files }: View): Location | undefined => {
    if (found?.module) return { uri: workspace.uriOf(found.module.key), range: START };
    const place = found?.place;
    const file = files.find(({ source }) => source === place?.source);
    return file && { uri: workspace.uriOf(file.key), range: rangeOf(place as Place) };
  };
  const inDocument = <T>(
    { uri }: TextDocumentIdentifier,
    answer: (document: TextDocument) => T | undefined,
  ): T | null => {
    const document = documents.get(uri);
    return (document && answer(document)) ?? null;
  };
  const atCursor =
    <T>(answer: (cursor: Cursor, view: View) => T | undefined) =>
    ({ textDocument, position }: TextDocumentPositionParams): T | null =>
      inDocument(textDocument, (document) => {
        const view = workspace.viewOf(document);
        const { source } = view.files[0];
        const line = Math.min(position.line + 1, source.position(source.text.length).line);
        const { start, end } = source.line(line);
        const cursor = cursorAt(view, Math.min(start + position.character, end));
        return cursor && answer(cursor, view);
      });

  connection.onInitialize(({ capabilities }) => {
    client = capabilities?.textDocument;
    if (capabilities?.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      connection.onInitialized(() => watchModules(connection));
    }
    return { capabilities: CAPABILITIES, serverInfo: { name: "ginger", version } };
  });
  connection.onHover(atCursor(hover));
  connection.onDefinition(atCursor(definition));
  connection.onCompletion(({ textDocument, position }) => {
    const markup = preferredKind(client?.completion?.completionItem?.documentationFormat);
    return inDocument(textDocument, (document) => complete(workspace, document, position, markup));
  });
  connection.onDocumentFormatting(({ textDocument }) => inDocument(textDocument, formatting));
  documents.listen(connection);
  connection.listen();
}
