import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ENGLISH } from "./grammars";
import { LAUNCHER, PATIENCE_MS, program, PYTHON, temporaryFolder, writeFiles } from "./harness/environment";

const manual = readFileSync(join(__dirname, "../../docs/editors.md"), "utf8");
const setUp = /```lua\n([^`]*start_client[^`]*)```/.exec(manual)?.[1] ?? "";

test("Neovim, set up as documented, gets diagnostics and a hover", (t) => {
  const folder = temporaryFolder();
  t.after(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, {
    "english.cfg": ENGLISH,
    "init.lua": setUp,
    "bin/cfgls": `#!/bin/sh\nexec "${PYTHON}" -I -S "${LAUNCHER}" "$@"\n`,
  });
  const output = execFileSync(
    program("nvim"),
    ["--headless", "-u", "init.lua", "-n", "english.cfg", "-S", join(__dirname, "neovim.lua")],
    {
      cwd: folder,
      env: {
        HOME: folder,
        PATIENCE_MS: String(PATIENCE_MS),
        PATH: join(folder, "bin"),
      },
      encoding: "utf8",
      timeout: 3 * PATIENCE_MS,
    },
  );
  const { filetype, reports, hover } = JSON.parse(output) as {
    filetype: string;
    reports: string[];
    hover: string;
  };
  assert.equal(filetype, "cfg");
  const expected = ["3 left-recursion", "7 not-cnf", "11 unreachable-symbol"];
  assert.deepEqual(
    expected.filter((report) => reports.includes(report)),
    expected,
  );
  assert.match(hover, /^\|.*\bDet\b.*\|/m);
});
