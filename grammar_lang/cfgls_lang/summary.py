"""The plain facts about a grammar, whatever the levels, `extern` and the grouping of reports."""

from dataclasses import dataclass

from cfgls_lang.causes import reached
from cfgls_lang.document import Document
from cfgls_lang.outcomes import Watch
from cfgls_lang.questions.determinism import classes
from cfgls_parsers import relations
from cfgls_parsers.budget import Budget
from cfgls_parsers.grammar import rules_by_lhs, vocabulary
from cfgls_parsers.language.usable import is_finite


@dataclass(frozen=True)
class Summary:
    notation: str
    start: str | None
    rules: int
    nonterminals: int
    words: int
    not_cnf: int
    undefined: list[str]
    unreachable: list[str]
    unproductive: list[str]
    nullable: list[str]
    left_recursive: list[str]
    cyclic: list[str]
    finite: bool
    ll1: bool | None
    """None, like the next two, if the budget ran out."""
    slr1: bool | None
    lalr1: bool | None


def summarise(document: Document, watch: Watch | None = None) -> Summary:
    grammar = document.grammar
    defined = rules_by_lhs(grammar).keys()
    is_in = classes(document, Budget(document.settings.budget, watch))
    return Summary(
        notation=document.notation.name,
        start=grammar.start or None,
        rules=len(grammar.rules),
        nonterminals=len(defined),
        words=len(vocabulary(grammar)),
        not_cnf=sum(not relations.is_cnf(grammar, rule) for rule in grammar.rules),
        undefined=sorted({*relations.undefined(grammar), grammar.start} - {*defined, ""}),
        unreachable=sorted(defined - reached(document)),
        unproductive=sorted(defined - relations.productive(grammar)),
        nullable=sorted(relations.nullable(grammar)),
        left_recursive=sorted(name for group in relations.left_recursive_groups(grammar) for name in group),
        cyclic=sorted(name for group in relations.cyclic_groups(grammar) for name in group),
        finite=is_finite(grammar),
        ll1=is_in["LL(1)"],
        slr1=is_in["SLR(1)"],
        lalr1=is_in["LALR(1)"],
    )
