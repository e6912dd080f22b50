import assert from "node:assert/strict";
import { posix, win32 } from "node:path";
import { test } from "node:test";
import { type Choices, type Host, serverCommand } from "../src/server/command";

/** A machine with these programs, each with its Python version, or "broken". */
function machine(searchPath: string, programs: Record<string, string>): Host & { ran: string[] } {
  const windows = searchPath.includes("\\");
  const path = windows ? win32 : posix;
  const ran: string[] = [];
  return {
    windows,
    searchPath,
    ran,
    home: "/home/ada",
    list: (folder) =>
      Promise.resolve(
        Object.keys(programs)
          .filter((p) => path.dirname(p) === folder)
          .map((p) => path.basename(p)),
      ),
    run(program) {
      ran.push(program);
      const version = programs[program];
      if (version === undefined || version === "broken") return Promise.resolve(undefined);
      return Promise.resolve(`[${version.replace(".", ", ")}, ${JSON.stringify(program)}]\n`);
    },
  };
}

function choose(host: Host, { selected, ...choices }: Partial<Choices> & { selected?: string } = {}) {
  return serverCommand(host, {
    serverPath: "",
    pythonPath: "",
    selectedPython: () => Promise.resolve(selected),
    trusted: true,
    workspaceFolder: "/project",
    launcher: "launch.py",
    ...choices,
  });
}

const usual = () =>
  machine("/bin", {
    "/bin/python3": "3.11",
    "/bin/cfgls": "0.1",
    "/old/python": "3.9",
    "/home/ada/python": "3.13",
    "/project/.venv/python": "3.12",
  });

const CHOICES: [string, Parameters<typeof choose>[1], string][] = [
  ["PATH", {}, "/bin/python3"],
  ["the Python extension before PATH", { selected: "/project/.venv/python" }, "/project/.venv/python"],
  ["PATH when the Python extension's is too old", { selected: "/old/python" }, "/bin/python3"],
  ["the setting before both", { pythonPath: "~/python", selected: "/bin/python3" }, "/home/ada/python"],
  ["a name in the setting", { pythonPath: "python3" }, "/bin/python3"],
  ["a relative setting", { pythonPath: ".venv/python" }, "/project/.venv/python"],
  ["${workspaceFolder}", { pythonPath: "${workspaceFolder}/.venv/python" }, "/project/.venv/python"],
];

for (const [name, choices, command] of CHOICES) {
  test(`uses ${name}`, async () => {
    const args = ["-I", "-S", "-X", "utf8", "launch.py", "serve"];
    assert.deepEqual(await choose(usual(), choices), { command, args });
  });
}

test("uses an installed cfgls before any Python", async () => {
  const command = await choose(usual(), { serverPath: "cfgls", pythonPath: "python3" });
  assert.deepEqual(command, { command: "/bin/cfgls", args: ["serve"] });
});

test("passes over the old Python of macOS", async () => {
  const host = machine("/usr/bin:/opt/bin", { "/usr/bin/python3": "3.9", "/opt/bin/python3.12": "3.12" });
  assert.equal((await choose(host)).command, "/opt/bin/python3.12");
});

test("passes over the Store's stub on Windows, and reads quoted folders", async () => {
  const host = machine(String.raw`C:\Apps;"C:\Program Files\Py"`, {
    "C:\\Apps\\python3.exe": "broken",
    "C:\\Program Files\\Py\\Python.EXE": "3.12",
  });
  assert.equal((await choose(host)).command, "C:\\Program Files\\Py\\Python.EXE");
});

test("uses the py launcher on Windows", async () => {
  const host = machine("C:\\Windows", { "C:\\Windows\\py.exe": "3.13" });
  assert.equal((await choose(host)).command, "C:\\Windows\\py.exe");
});

test("runs nothing from an untrusted workspace", async () => {
  const host = usual();
  await choose(host, { trusted: false, selected: "/project/.venv/python" });
  await assert.rejects(choose(host, { trusted: false, pythonPath: ".venv/python" }), /trusted folder/);
  await assert.rejects(
    choose(host, { trusted: false, serverPath: "${workspaceFolder}/x" }),
    /trusted folder/,
  );
  assert.deepEqual(host.ran, ["/bin/python3"]);
});

test("ignores relative folders on PATH", async () => {
  const host = machine(".:bin:", { "./python3": "3.12", "bin/python3": "3.12" });
  await assert.rejects(choose(host), /found none\. Install/);
  assert.deepEqual(host.ran, []);
});

test("says what is wrong, and never ignores a setting", async () => {
  await assert.rejects(choose(machine("/bin", { "/bin/python3": "3.10" })), /\/bin\/python3 is 3\.10/);
  await assert.rejects(choose(usual(), { pythonPath: "/old/python" }), /is Python 3\.9/);
  await assert.rejects(choose(usual(), { pythonPath: "/gone" }), /does not run as Python 3/);
  await assert.rejects(choose(usual(), { pythonPath: "pypy" }), /not on PATH/);
  await assert.rejects(choose(usual(), { serverPath: "/gone" }), { setting: "serverPath" });
});
