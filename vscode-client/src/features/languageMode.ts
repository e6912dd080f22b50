/**
 * Gives grammars their language. Claiming `.cfg` in package.json would take setup.cfg and every other
 * INI file too, so files are taken one by one, by their content.
 */

import { extname } from "node:path/posix";
import { type ExtensionContext, languages, Position, Range, type TextDocument, workspace } from "vscode";
import { LANGUAGE } from "../protocol";
import { holdsGrammar, isUnclaimed, SAMPLE_LENGTH } from "../recognise";

function hasAssociation(document: TextDocument): boolean {
  const patterns = Object.keys(workspace.getConfiguration("files", document).get("associations", {}));
  return patterns.some(
    (pattern) =>
      languages.match({ pattern: pattern.includes("/") ? pattern : `**/${pattern}` }, document) > 0,
  );
}

function isUnclaimedGrammar(document: TextDocument): boolean {
  const extension = extname(document.uri.path).toLowerCase();
  if (!isUnclaimed(extension, document.languageId)) return false;
  const sample = document.getText(new Range(new Position(0, 0), document.positionAt(SAMPLE_LENGTH)));
  return holdsGrammar(extension, sample);
}

export function registerLanguageMode({ subscriptions, workspaceState }: ExtensionContext): void {
  // VS Code reports a change of language by opening the same document object again. A language that
  // differs from the one noted here was therefore not our doing.
  const expected = new WeakMap<TextDocument, string>();
  // An untitled document's name is used again for the next one, so its choice is not stored.
  const chosenUntitled = new WeakMap<TextDocument, string>();
  const key = (document: TextDocument) => `language:${document.uri.toString()}`;

  function chosen(document: TextDocument): string | undefined {
    return document.isUntitled ? chosenUntitled.get(document) : workspaceState.get(key(document));
  }

  function remember(document: TextDocument): void {
    if (document.isUntitled) chosenUntitled.set(document, document.languageId);
    else void workspaceState.update(key(document), document.languageId);
  }

  function assign(document: TextDocument): void {
    const language = chosen(document) ?? (isUnclaimedGrammar(document) ? LANGUAGE : undefined);
    if (language === undefined || language === expected.get(document) || hasAssociation(document)) return;
    expected.set(document, language);
    // This fails if the document was closed meanwhile, or the chosen language has been uninstalled.
    languages.setTextDocumentLanguage(document, language).then(undefined, () => undefined);
  }

  function opened(document: TextDocument): void {
    const before = expected.get(document);
    expected.set(document, document.languageId);
    if (before === undefined) {
      assign(document);
    } else if (before !== document.languageId) {
      const concernsUs = [before, document.languageId].includes(LANGUAGE) || chosen(document) !== undefined;
      if (concernsUs) remember(document);
    }
  }

  subscriptions.push(
    workspace.onDidOpenTextDocument(opened),
    workspace.onDidChangeTextDocument(({ document }) => assign(document)),
  );
  workspace.textDocuments.forEach(opened);
}
