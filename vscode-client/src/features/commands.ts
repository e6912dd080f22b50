import { commands, type ExtensionContext } from "vscode";
import type { Server } from "../server/server";

export function registerCommands(context: ExtensionContext, server: Server): void {
  context.subscriptions.push(
    commands.registerCommand("cfgls.restart", () => server.restart()),
    commands.registerCommand("cfgls.showLog", () => server.log.show()),
  );
}
