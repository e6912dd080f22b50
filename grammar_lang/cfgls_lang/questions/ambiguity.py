"""Whether some sentence of the start symbol or of a root has two trees."""

from dataclasses import dataclass

from cfgls_lang.analysis import Analysis
from cfgls_lang.cases import Claim
from cfgls_lang.phrasing import counted
from cfgls_lang.questions.new_tests import claim_from
from cfgls_lang.questions.scope import entries, joined, left_out, remembered, unjoined
from cfgls_lang.questions.wording import matchable_grammar, quoted, spelt
from cfgls_parsers.language.ambiguity import find_ambiguity
from cfgls_parsers.language.usable import longest_sentence, useful_part
from cfgls_parsers.tree import Tree


@dataclass(frozen=True)
class Ambiguity:
    conclusion: str
    checked_to_length: int | None = None
    """No sentence of at most this many words has two trees. None if there is a proof, or nothing was ruled out."""
    proof: str | None = None
    """LL(1) or LALR(1)."""
    claim: Claim | None = None
    """The `parses` test of an ambiguous sentence."""
    trees: tuple[Tree, ...] = ()
    """Two of its trees."""


def ambiguity(analysis: Analysis) -> Ambiguity:
    return remembered(analysis.document, ambiguity, lambda: _search(analysis))


def _search(analysis: Analysis) -> Ambiguity:
    document = analysis.document
    starts = entries(document)
    grammar = joined(matchable_grammar(document), starts)
    if not useful_part(grammar).rules:
        return Ambiguity("ambiguity: there is no sentence to search")
    budget = analysis.budget()
    found = find_ambiguity(grammar, budget)
    if found.proof:
        return Ambiguity(f"unambiguous, since it is {found.proof}{left_out(document, grammar)}", proof=found.proof)

    added_words = int(len(starts) > 1)
    length = found.checked_to_length - added_words
    checked = length if length >= 0 else None
    if witness := found.witness:
        start, words = unjoined(witness.words, starts)
        tops = [tree.children[-1] if added_words else tree for tree in witness.trees]
        claim = claim_from(document, start, spelt(document, words), witness.count)
        trees = tuple(top for top in tops if isinstance(top, Tree))
        return Ambiguity(f"ambiguity: the search stopped at {quoted(claim.sentence)}", checked, None, claim, trees)
    ran_out = f"the budget of {counted(budget.steps, 'step')} ran out"
    if checked is None:
        return Ambiguity(f"ambiguity: unknown, since {ran_out} before any length was searched")
    longest = longest_sentence(grammar)
    end = (
        "and no sentence is longer" if longest is not None and longest - added_words <= checked else f"where {ran_out}"
    )
    return Ambiguity(f"ambiguity: none up to {counted(checked, 'word')}, {end}{left_out(document, grammar)}", checked)
