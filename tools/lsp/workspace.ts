// Analyses what an editor holds. An open document takes the place of its file, saved or not.

import { dirname, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Analysis } from "../../core/check/scope.js";
import { analyse, type Loader } from "../../core/modules/modules.js";
import { parseFile } from "../../gg/parse.js";
import { type Place, Source } from "../../gg/source.js";
import type { GraphSyntax } from "../../gg/syntax.js";
import { eventualPath } from "../../system/links.js";
import { fileLoader } from "../../system/source-files.js";
import { quietMacros } from "../../vm/macros.js";

export interface View extends Analysis {
  /** Of each file that parses. */
  readonly syntax: ReadonlyMap<Source, GraphSyntax>;
}

/** Of a document that is no file, its URI. */
function pathOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

export function keyOf({ uri }: TextDocument): string {
  return eventualPath(pathOf(uri));
}

/** The protocol counts from 0, and in UTF-16 units. */
export function rangeOf({ source, span }: Place): Range {
  const [start, end] = [span.start, span.end].map((offset) => {
    const { line } = source.position(offset);
    return { line: line - 1, character: offset - source.line(line).start };
  });
  return { start, end };
}

export class Workspace {
  private readonly views: Map<string, View> = new Map();
  /** For each document, the last view in which it parsed. */
  private readonly parsedViews: Map<string, View> = new Map();

  constructor(private readonly documents: () => readonly TextDocument[]) {}

  /** Forgets the views that a change of this document, or else of a file on disk, may alter. */
  changed(document?: TextDocument): void {
    for (const [uri, { files }] of this.views) {
      // Any file with imports may have been looking for it, or for one that is new on disk.
      const imports = [...(files[0].scope?.bindings.values() ?? [])].some(
        ({ module }) => module !== undefined,
      );
      if (imports || uri === document?.uri) this.views.delete(uri);
    }
  }

  closed(document: TextDocument): void {
    this.parsedViews.delete(document.uri);
  }

  viewOf(document: TextDocument): View {
    const view = this.views.get(document.uri) ?? this.viewWith(document, document.getText());
    this.views.set(document.uri, view);
    if (view.files[0].scope) this.parsedViews.set(document.uri, view);
    return view;
  }

  lastParsedViewOf({ uri }: TextDocument): View | undefined {
    return this.parsedViews.get(uri);
  }

  /** The view that the document would have with this text. */
  viewWith(document: TextDocument, text: string): View {
    const syntax = new Map<Source, GraphSyntax>();
    const parse = (source: Source): GraphSyntax => {
      syntax.set(source, parseFile(source));
      return syntax.get(source) as GraphSyntax;
    };
    const read: Loader["read"] = (key, name) => {
      const open = this.documentAt(key);
      return open ? new Source(name, open.getText()) : fileLoader.read(key, name);
    };
    const locate: Loader["locate"] = (path, importer) => {
      const key = eventualPath(resolve(dirname(importer), path));
      return this.documentAt(key) ? key : fileLoader.locate(path, importer);
    };
    const source = new Source(relative(".", pathOf(document.uri)), text);
    const loader = { locate, read };
    return {
      ...analyse(source, {
        key: keyOf(document),
        loader,
        parse,
        trustsScopeComments: true,
        macros: quietMacros,
      }),
      syntax,
    };
  }

  /** As the editor spells it, if it has the file open. */
  uriOf(key: string): string {
    return this.documentAt(key)?.uri ?? pathToFileURL(key).href;
  }

  private documentAt(key: string): TextDocument | undefined {
    return this.documents().find((document) => keyOf(document) === key);
  }
}
