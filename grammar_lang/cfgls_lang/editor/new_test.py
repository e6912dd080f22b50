"""Writing down what a sentence does now, as a test."""

from cfgls_lang.cases import case_of_directive
from cfgls_lang.parsing import Sentence
from cfgls_lang.questions.new_tests import adding, claim_from
from cfgls_lang.text import Edit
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
    claim = claim_from(document, sentence.start, sentence.text, count if count > 1 else None)
    return adding(document, [claim if count else claim._replace(kind="reject")])
