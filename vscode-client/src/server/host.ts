import { execFile } from "node:child_process";
import { readdir } from "node:fs/promises";
import { homedir } from "node:os";
import { promisify } from "node:util";
import type { Host } from "./command";

const PATIENCE_MS = 30_000;

/** This machine. Programs run in `cwd`, which must not be the workspace: pyenv and its like obey files there. */
export function localHost(cwd: string, log: (message: string) => void): Host {
  return {
    windows: process.platform === "win32",
    home: homedir(),
    searchPath: process.env.PATH ?? "",
    list: (folder) => readdir(folder).catch(() => []),
    async run(program, args) {
      try {
        return (await promisify(execFile)(program, args, { cwd, timeout: PATIENCE_MS, windowsHide: true }))
          .stdout;
      } catch (error) {
        log(`${program} did not run: ${String(error)}`);
        return undefined;
      }
    },
  };
}
