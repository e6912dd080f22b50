import { ENGLISH } from "./grammars";
import { inVSCode, until } from "./harness";

inVSCode(
  "hover",
  { files: { "english.cfg": ENGLISH } },
  {
    async "a nonterminal shows its link table"(code) {
      await code.openGrammar("english.cfg");
      await code.showTests();
      await code.showProblems();
      await code.open("english.cfg");
      await code.goTo(2, 9);
      const hover = await code.hover();
      await until(() => hover.locator("table td").allInnerTexts(), /^Det$/m);
      await until(() => hover.locator("table td").allInnerTexts(), /^S$/m);
      await code.screenshot("hover");
      await code.press("Escape");
    },
  },
);
