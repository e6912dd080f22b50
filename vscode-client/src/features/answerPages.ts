/** The details of an answer, as a read-only page beside the grammar. */

import { basename } from "node:path/posix";
import {
  DocumentLink,
  EventEmitter,
  type ExtensionContext,
  languages,
  Range,
  type TextDocument,
  Uri,
  ViewColumn,
  window,
  workspace,
} from "vscode";

const SCHEME = "cfgls-answer";

export type ShowPage = (grammar: Uri, title: string, text: string) => Promise<void>;

/** Each `name:line:column` that begins a line, or follows its arrow, leads to that place in the grammar. */
function links(page: TextDocument): DocumentLink[] {
  const grammar = Uri.parse(page.uri.query);
  const name = basename(grammar.path);
  return [...page.getText().matchAll(/(?<=^| --> )(?! *-->)(.+?):(\d+):(\d+)/gm)]
    .filter((match) => match[1] === name)
    .map((match) => {
      const range = new Range(page.positionAt(match.index), page.positionAt(match.index + match[0].length));
      return new DocumentLink(range, grammar.with({ fragment: `L${match[2]},${match[3]}` }));
    });
}

export function registerAnswerPages(context: ExtensionContext): ShowPage {
  const texts = new Map<string, string>();
  const changed = new EventEmitter<Uri>();
  context.subscriptions.push(
    changed,
    workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      provideTextDocumentContent: (uri) => texts.get(uri.toString()) ?? "",
    }),
    languages.registerDocumentLinkProvider({ scheme: SCHEME }, { provideDocumentLinks: links }),
  );
  return async (grammar, title, text) => {
    const path = `/${basename(grammar.path)} (${title})`;
    const uri = Uri.from({ scheme: SCHEME, path, query: grammar.toString() });
    texts.set(uri.toString(), text);
    changed.fire(uri);
    const page = await workspace.openTextDocument(uri);
    await window.showTextDocument(page, {
      viewColumn: ViewColumn.Beside,
      preview: true,
      preserveFocus: true,
    });
  };
}
