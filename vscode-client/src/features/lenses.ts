import { CodeLens, EventEmitter, type ExtensionContext, languages, Range, Uri, workspace } from "vscode";
import type { Test } from "../protocol";
import type { Server } from "../server/server";

/** The tests that stand in a file, be it a grammar or a sentence file that an open grammar names. */
export function testsIn(server: Server, file: Uri): { grammar: Uri; tests: Test[] } | undefined {
  for (const grammar of [file, ...workspace.textDocuments.map(({ uri }) => uri)]) {
    const all = server.statusOf(grammar)?.tests ?? [];
    const own = new Set([...new Set(all.map(({ uri }) => uri))].filter((uri) => sameFile(uri, file)));
    if (own.size > 0) return { grammar, tests: all.filter(({ uri }) => own.has(uri)) };
  }
  return undefined;
}

function sameFile(uri: string, file: Uri): boolean {
  return Uri.parse(uri).toString() === file.toString();
}

function title({ parses }: Test): string {
  if (parses === "0") return "Show where it stops";
  return parses === null || parses === "1" ? "Show tree" : "Show trees";
}

/** The lenses are made here and not by the server, since in another editor they would have no panel to open. */
export function registerLenses(context: ExtensionContext, server: Server): void {
  const changed = new EventEmitter<void>();
  context.subscriptions.push(
    changed,
    server.onDidChangeStatus(() => changed.fire()),
    languages.registerCodeLensProvider([{ scheme: "file" }, { scheme: "untitled" }], {
      onDidChangeCodeLenses: changed.event,
      provideCodeLenses: ({ uri }) =>
        testsIn(server, uri)?.tests.map((test) => {
          const { line } = test.range.start;
          const command = { title: title(test), command: "cfgls.showParse", arguments: [uri, line] };
          return new CodeLens(new Range(line, 0, line, 0), command);
        }),
    }),
  );
}
