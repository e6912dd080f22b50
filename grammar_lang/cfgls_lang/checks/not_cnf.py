"""A rule is not in Chomsky normal form.

In that form every rule is `A -> B C` or `A -> 'w'`. The start symbol may also have an ε rule, if no rule uses
it. Textbook CYK needs the form; the parsers here do not. To require it, write `#: deny not-cnf`.

```cfg
S -> A A A
#        ^ not-cnf
A -> 'a'
```
"""

from collections.abc import Iterator

from cfgls_lang.analysis import Analysis
from cfgls_lang.document import first_productions
from cfgls_lang.findings import Check, Finding
from cfgls_parsers.grammar import Word
from cfgls_parsers.relations import is_cnf


def find(analysis: Analysis) -> Iterator[Finding]:
    document = analysis.document
    grammar = document.grammar
    for rule, production in first_productions(document).items():
        if is_cnf(grammar, rule):
            continue
        lhs, rhs = rule
        if len(rhs) < 2:
            where = production.range
            way = "it has one nonterminal alone (a unit rule)" if rhs else "it is empty (an ε rule)"
            if not rhs and lhs == grammar.start:
                way += ", which the start symbol may be only if no rule uses it"
        else:
            offending = [i for i, symbol in enumerate(rhs) if i > 1 or isinstance(symbol, Word)]
            symbols = production.alternative.symbols
            where = production.range_of(symbols[offending[0]], symbols[offending[-1]])
            ways = [f"it is too long, with {len(rhs):,} symbols where two may stand"] if len(rhs) > 2 else []
            if Word in map(type, rhs):
                ways.append("a word must stand alone in its rule")
            way = ", and ".join(ways)
        yield Finding(where, f"this rule of {lhs} is not in CNF", way, "", (lhs,), subject=production)


CHECK = Check("not-cnf", "info", find)
