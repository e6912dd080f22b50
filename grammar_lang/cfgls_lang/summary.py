"""The plain facts about a grammar, whatever the levels, `extern` and the grouping of reports."""

from dataclasses import dataclass

from cfgls_lang.causes import reached
from cfgls_lang.document import Document
from cfgls_parsers import relations
from cfgls_parsers.grammar import rules_by_lhs, vocabulary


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


def summarise(document: Document) -> Summary:
    grammar = document.grammar
    defined = rules_by_lhs(grammar).keys()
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
    )
