import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { PATIENCE_MS } from "./environment";

/** Repeats an attempt until it no longer throws. When patience runs out, its last error is the failure. */
export async function eventually<T>(attempt: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await setTimeout(200);
  }
}

/** Waits until what is read equals `expected`, or matches it. A list is matched as lines. */
export async function until<T>(read: () => T | Promise<T>, expected: NoInfer<T> | RegExp): Promise<void> {
  await eventually(async () => {
    const actual = await read();
    if (expected instanceof RegExp) assert.match([actual].flat().join("\n"), expected);
    else assert.deepEqual(actual, expected);
  });
}
