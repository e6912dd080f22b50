"""Writing down what a sentence does now, as a test."""

from cfgls_lang.cases import Claim, case_of_directive
from cfgls_lang.parsing import Sentence
from cfgls_lang.text import Edit, Range
from cfgls_parsers.forest import Count
from cfgls_parsers.grammar import rules_by_lhs


def new_test(sentence: Sentence, count: Count) -> Edit | None:
    """A line after the grammar's last test, or at its end.

    None if the grammar tests these words already, or the start has no rule.
    """
    document = sentence.document
    if sentence.start not in rules_by_lhs(document.grammar):
        return None
    cases = [case for line, directive in document.directives if (case := case_of_directive(line, directive))]
    for case in cases:
        start = case.claim.start or document.grammar.start
        if (case.claim.sentence.split(), start) == (sentence.text.split(), sentence.start):
            return None
    own = None if sentence.start == document.grammar.start else sentence.start
    kind = "reject" if count == 0 else "accept" if count == 1 else "parses"
    claim = Claim(kind, sentence.text, f"<{own}>" if own and " " in own else own, count if count > 1 else None)
    lines = document.lines
    last = cases[-1].range.line if cases else max((n for n, line in enumerate(lines) if line.strip()), default=0)
    end = Range(last, len(lines[last]), last, len(lines[last]))
    gap = "\n" if cases else "\n\n"
    return Edit(end, f"{gap}{document.notation.comment}: {claim.title}")
