/** The words shown for a grammar and its tests. */

import type { Status, Test } from "./protocol";

/** VS Code draws `$(name)` in a label as an icon, unless it is escaped. */
export function literal(text: string): string {
  return text.replace(/\$\([\w~-]+\)/g, "\\$&");
}

function counted(count: number | string, noun: string): string {
  return `${count} ${noun}${String(count) === "1" ? "" : "s"}`;
}

export function parseCount({ parses }: Test): string | undefined {
  if (parses === null) return undefined;
  if (parses === "infinite") return "infinitely many parses";
  return parses.length > 15 ? `about 10^${parses.length - 1} parses` : counted(parses, "parse");
}

function testSummary({ running, tests }: Status): string {
  if (tests.length === 0) return "no tests";
  if (running) return `$(sync~spin) ${counted(tests.length, "test")}`;
  const passed = tests.filter((test) => test.outcome === "passed").length;
  return `${passed === tests.length ? "$(pass)" : "$(error)"} ${passed}/${tests.length} passed`;
}

export function statusText(status: Status): string {
  const start = status.start === null ? [] : [`start ${literal(status.start)}`];
  return [status.notation, ...start, testSummary(status)].join(" · ");
}

export function statusTooltip({ rules, notation, note }: Status): string {
  const lines = [`${counted(rules, "rule")} in the ${notation} notation.`, note, "Click to see the tests."];
  return lines.filter((line) => line !== null).join("\n");
}
