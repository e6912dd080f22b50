/** The interpreter chosen in Microsoft's Python extension, if that is installed. */

import { setTimeout } from "node:timers/promises";
import { type Disposable, type Event, extensions, type Uri, workspace } from "vscode";

/** The part of that extension's API which is used here. */
interface PythonApi {
  environments: {
    getActiveEnvironmentPath(resource?: Uri): { path: string };
    resolveEnvironment(environment: { path: string }): Promise<{ executable: { uri?: Uri } } | undefined>;
    onDidChangeActiveEnvironmentPath: Event<unknown>;
  };
}

/** Its search of the machine can be slow, and any recent Python will do. */
const PATIENCE_MS = 10_000;

export class PythonExtension implements Disposable {
  private listener: Disposable | undefined;

  constructor(
    private readonly onChange: () => void,
    private readonly log: (message: string) => void,
  ) {}

  async selected(): Promise<string | undefined> {
    try {
      return await Promise.race([this.ask(), setTimeout(PATIENCE_MS, undefined)]);
    } catch (error) {
      this.log(`The Python extension gave no interpreter: ${String(error)}`);
      return undefined;
    }
  }

  dispose(): void {
    this.listener?.dispose();
  }

  private async ask(): Promise<string | undefined> {
    const api = await extensions.getExtension<PythonApi>("ms-python.python")?.activate();
    if (!api) return undefined;
    const { environments } = api;
    this.listener ??= environments.onDidChangeActiveEnvironmentPath(this.onChange);
    const active = environments.getActiveEnvironmentPath(workspace.workspaceFolders?.[0]?.uri);
    return (await environments.resolveEnvironment(active))?.executable.uri?.fsPath;
  }
}
