/** What `make e2e` has prepared. */

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

function prepared(name: string): string {
  const value = process.env[name];
  if (value === undefined) throw new Error(`${name} is not set: run these tests with "make e2e".`);
  return value;
}

export const VSIX = prepared("CFGLS_VSIX");
export const CODE_SERVER = prepared("CFGLS_CODE_SERVER");
/** A Python in which cfgls is not installed. */
export const PYTHON = prepared("CFGLS_PYTHON");
export const LAUNCHER = join(__dirname, "../../bundled/launch.py");
export const SCREENSHOTS = join(__dirname, "../screenshots");
/** Only a failing test waits this long, so it allows for a busy machine. */
export const PATIENCE_MS = Number(process.env.CFGLS_PATIENCE ?? 180) * 1000;

export type Files = Record<string, string>;

export function temporaryFolder(): string {
  return mkdtempSync(join(tmpdir(), "cfgls-e2e-"));
}

/** A file that begins with `#!` is made executable. */
export function writeFiles(folder: string, files: Files): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
}

export function program(name: string): string {
  const found = spawnSync("sh", ["-c", 'command -v "$0"', name], { encoding: "utf8" }).stdout.trim();
  if (found === "") throw new Error(`${name} is not installed.`);
  return found;
}
