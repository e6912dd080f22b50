import assert from "node:assert/strict";
import { ENGLISH } from "./grammars";
import { eventually, inVSCode, until } from "./harness";

inVSCode(
  "reports",
  { files: { "english.cfg": ENGLISH } },
  {
    async "Problems lists left recursion, rules not in CNF and unreachable symbols"(code) {
      await code.openGrammar("english.cfg");
      await code.showProblems();
      await until(() => code.problems(), /left-recursion\[Ln 3,/);
      await until(() => code.problems(), /not-cnf\[Ln 7,/);
      await until(() => code.problems(), /Adv.*unreachable-symbol\[Ln 11,/);
      await code.screenshot("problems");
    },

    async "settings take effect without a restart"(code) {
      await until(() => code.lines(), /telescope.*2 parses/);
      code.configure({ "cfgls.levels": { "not-cnf": "allow" }, "cfgls.inlayHints": false });
      await eventually(async () => {
        const problems = (await code.problems()).join("\n");
        assert.match(problems, /left-recursion/);
        assert.doesNotMatch(problems, /not-cnf/);
        assert.doesNotMatch((await code.lines()).join("\n"), /2 parses/);
      });
    },
  },
);
