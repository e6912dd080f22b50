/** Rule coverage in VS Code's own coverage view, where each rule is a statement. */

import { FileCoverage, type FileCoverageDetail, Range, StatementCoverage, type TestRun, Uri } from "vscode";
import { type Answer, ask, type Options } from "../questions";
import type { Server } from "../server/server";

const details = new WeakMap<FileCoverage, FileCoverageDetail[]>();

export function loadDetails(_: TestRun, file: FileCoverage): Promise<FileCoverageDetail[]> {
  return Promise.resolve(details.get(file) ?? []);
}

export function addCoverage(run: TestRun, grammar: Uri, { rules = [], summary }: Answer): void {
  const statements = rules.map(
    ({ range: { start, end }, tests }) =>
      new StatementCoverage(tests, new Range(start.line, start.character, end.line, end.character)),
  );
  const file = FileCoverage.fromDetails(grammar, statements);
  details.set(file, statements);
  run.addCoverage(file);
  run.appendOutput(`${summary.replace(/\p{Cc}/gu, " ")}\r\n`);
}

/** Adds the coverage by some of a grammar's tests to their run. */
export async function measure(server: Server, run: TestRun, options: Options): Promise<void> {
  addCoverage(run, Uri.parse(options.uri), await ask(server, "coverage", options, run.token));
}
