"""Inlining a symbol and extracting one."""

import math
from itertools import product

from cfgls_parsers.budget import Budget
from cfgls_parsers.grammar import Grammar, Rule, rules_by_lhs, rules_by_use
from cfgls_parsers.transforms.contract import Options, Transformed, TransformError
from cfgls_parsers.transforms.finishing import finish
from cfgls_parsers.transforms.job import Draft, Job, require_rule, weight_of
from cfgls_parsers.transforms.spellings import LONGEST, describe


def inline(grammar: Grammar, options: Options, budget: Budget, symbol: str) -> Transformed:
    """Write the alternatives of `symbol` wherever it is used. It stays only if it is the start or an entry."""
    own = rules_by_lhs(grammar).get(symbol)
    if symbol in options.extern:
        raise TransformError(f"{symbol} is extern, so its rules are not all here")
    if not own:
        raise TransformError(f"{symbol} has no rules")
    if any(symbol in rule.rhs for rule in own):
        raise TransformError(f"{symbol} uses itself, so inlining it would never end")
    if symbol not in rules_by_use(grammar):
        raise TransformError(f"no rule uses {symbol}")
    job = Job(grammar, options, budget)
    draft = Draft(job, grammar)
    alternatives = [(rule.rhs, weight_of(grammar, rule)) for rule in own]
    for rule in grammar.rules:
        if symbol in rule.rhs:
            for parts in product(*(alternatives if s == symbol else [((s,), 1.0)] for s in rule.rhs)):
                budget.spend(len(parts))
                weight = weight_of(grammar, rule) * math.prod(weight for _, weight in parts)
                draft.add(rule.lhs, tuple(s for rhs, _ in parts for s in rhs), weight)
        elif rule.lhs != symbol or symbol in job.entries:
            draft.keep(rule)
    return finish(job, draft.done())


def extract(
    grammar: Grammar,
    options: Options,
    budget: Budget,
    rule: Rule,
    start: int,
    end: int,
    name: str | None = None,
) -> Transformed:
    """Move `rule.rhs[start:end]` to a new symbol, called `name` if that is given."""
    require_rule(grammar, rule)
    lhs, rhs = rule
    if not 0 <= start < end <= len(rhs):
        raise TransformError(f"select at least one symbol of {rule}")
    job = Job(grammar, options, budget)
    joined = "_".join(map(describe, rhs[start:end]))
    readable = end - start > 1 and len(joined) <= LONGEST
    name = job.claim(name) if name else job.fresh(joined if readable else f"{describe(lhs)}_part")
    draft = Draft(job, grammar)
    for other in grammar.rules:
        if other == rule:
            draft.add(lhs, (*rhs[:start], name, *rhs[end:]), weight_of(grammar, rule))
            draft.add(name, rhs[start:end], 1.0)
        else:
            draft.keep(other)
    return finish(job, draft.done())
