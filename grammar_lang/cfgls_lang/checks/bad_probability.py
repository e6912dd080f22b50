"""A probability is out of range or missing, or a symbol's do not sum to 1.

If one rule has a probability, all need one, and those of each symbol must sum to 1 within 0.01, as NLTK
requires. In the `gr` notation weights are relative, so they need only not be negative.

```cfg
  S -> 'a' [0.5] | 'b' [0.3]
# ^ bad-probability
```
"""

import math
from collections.abc import Iterator, Sequence

from cfgls_lang.analysis import Analysis
from cfgls_lang.document import Production, broken_heads, productions_by_lhs
from cfgls_lang.findings import Check, Finding, Fix
from cfgls_lang.phrasing import listed, shortened

_TOLERANCE = 0.01


def find(analysis: Analysis) -> Iterator[Finding]:
    document = analysis.document
    if not any(statement.weights for _, statement in document.statements):
        return
    relative = document.notation.name == "gr"
    unweighted: list[Production] = []
    for lhs, productions in productions_by_lhs(document).items():
        weights = [production.weight for production in productions if production.weight is not None]
        wrong = [p for p in productions if not 0 <= (p.weight or 0) <= (1e300 if relative else 1)]
        for production in wrong:
            token = production.alternative.weight
            assert token
            bounds = "a weight is 0 or more" if relative else "a probability lies between 0 and 1"
            yield Finding(production.range_of(token), f"{token.value} is out of range", bounds, symbols=[lhs])
        lacking = [production for production in productions if production.weight is None]
        total = math.fsum(weights) if not wrong else 1.0
        if not weights:
            unweighted.append(productions[0])
        elif lacking:
            headline = f"{shortened(str(lacking[0].rule), 100)} has no probability"
            related = [(production.range, "nor has this") for production in lacking[1:20]]
            yield Finding(lacking[0].range, headline, f"the others of {lhs} sum to {total:.4g}", "", [lhs], related)
        elif lhs not in broken_heads(document) and not (
            total > 0 if relative else 1 - _TOLERANCE < total < 1 + _TOLERANCE
        ):
            headline = f"the probabilities of {lhs} sum to {total:.4g}, not 1"
            yield Finding(productions[0].head_range, headline, symbols=[lhs])
    if unweighted:
        names = [production.rule.lhs for production in unweighted]
        related = [(production.range, "nor has this") for production in unweighted[1:20]]
        headline = f"the rules of {listed(names)} have no probabilities"
        yield Finding(unweighted[0].range, headline, "if one rule has a probability, all need one", "", names, related)


def fixes(analysis: Analysis, finding: Finding) -> Iterator[Fix]:
    from cfgls_lang.rewriting.splicing import replacing
    from cfgls_lang.rewriting.writer import Entry

    document = analysis.document
    changes: dict[Production, list[Entry]] = {}
    for lhs in finding.symbols:
        productions = productions_by_lhs(document)[lhs]
        weights = _normalised([production.weight for production in productions])
        changes |= {p: [Entry(p.rule, w)] for p, w in zip(productions, weights, strict=True) if w != p.weight}
    yield Fix(f"Normalise the probabilities of {listed(finding.symbols, 3)}", replacing(document, changes))


def _normalised(written: Sequence[float | None]) -> list[float]:
    """Missing ones share what is left of 1, or get the average if nothing is. A negative one counts as 0."""
    known = [min(max(weight, 0.0), 1e300) for weight in written if weight is not None]
    total, lacking = math.fsum(known), len(written) - len(known)
    share = (1 - total) / lacking if lacking and total < 1 - _TOLERANCE else total / len(known)
    given = iter(known)
    weights = [share if weight is None else next(given) for weight in written]
    total = math.fsum(weights)
    return [weight / total if total else 1 / len(weights) for weight in weights]


CHECK = Check("bad-probability", "deny", find, fixes=fixes)
