import type { Files } from "./environment";

/** The files of a small extension that plays the part of another. `id` is "publisher.name". */
export function standIn(id: string, manifest: object, files: Files = {}): Files {
  const [publisher, name] = id.split(".");
  const identity = { publisher, name, version: "1.0.0", engines: { vscode: "^1.91.0" } };
  return { ...files, "package.json": JSON.stringify({ ...identity, ...manifest }) };
}
