import { rmSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import { chromium } from "playwright-core";
import { type Options, startCodeServer } from "./codeServer";
import { PATIENCE_MS, program, temporaryFolder } from "./environment";
import { Workbench } from "./workbench";

export { standIn } from "./standIn";
export { eventually, until } from "./until";
export type { Workbench };

const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

type Step = (code: Workbench) => Promise<void>;

/**
 * Starts a VS Code of its own on a fresh workspace, and runs each step in it as a test, in order.
 * A step that fails leaves a screenshot named after it.
 */
export function inVSCode(name: string, options: Options, steps: Record<string, Step>): void {
  describe(name, () => {
    const cleanUps: (() => Promise<void> | void)[] = [];
    let code: Workbench;

    before(async () => {
      const root = temporaryFolder();
      cleanUps.push(() => rmSync(root, { recursive: true, force: true, maxRetries: 10 }));
      const server = await startCodeServer(root, options);
      cleanUps.push(() => server.stop());
      const browser = await chromium.launch({ executablePath: program("chromium"), args: OFFLINE });
      cleanUps.push(() => browser.close());
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
      page.setDefaultTimeout(PATIENCE_MS);
      await page.goto(server.url);
      code = new Workbench(page, root);
      await code.ready();
    });

    after(async () => {
      for (const cleanUp of cleanUps.reverse()) await cleanUp();
    });

    for (const [title, step] of Object.entries(steps)) {
      test(title, async () => {
        try {
          await step(code);
        } catch (error) {
          await code.screenshot(`failed-${title.replace(/\W+/g, "-")}`);
          throw error;
        }
      });
    }
  });
}
