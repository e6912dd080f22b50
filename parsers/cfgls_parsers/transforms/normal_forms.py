"""Chomsky normal form and clean grammars. Rules are cut before ε is removed (Lange and Leiß 2009)."""

from collections.abc import Callable, Collection
from dataclasses import replace

from cfgls_parsers.budget import Budget
from cfgls_parsers.grammar import Grammar, Rule, Symbol, rule_numbers, rules_by_lhs, rules_by_use
from cfgls_parsers.relations import is_cnf, nullable
from cfgls_parsers.transforms.contract import Options, Transformed
from cfgls_parsers.transforms.emptiness import emptiness, entangled, with_empty_sentence, without_empty
from cfgls_parsers.transforms.finishing import finish
from cfgls_parsers.transforms.job import Draft, Job, require_rule
from cfgls_parsers.transforms.pruning import without_leftovers, without_useless
from cfgls_parsers.transforms.splitting import MOST_OPTIONAL, binarised, has_many_nullable
from cfgls_parsers.transforms.units import unit_rules, with_units_hoisted, without_units


def cnf(grammar: Grammar, options: Options, budget: Budget, rule: Rule | None = None) -> Transformed:
    """Put every rule, or only `rule`, into Chomsky normal form. No new rule is outside that form.

    To remove one ε rule is to change the rules that use its symbol, and those are converted too.
    """
    if rule is not None:
        require_rule(grammar, rule)
    chosen = {r for r in (grammar.rules if rule is None else [rule]) if not is_cnf(grammar, r)}
    if not chosen:
        return Transformed(grammar)
    job = Job(grammar, options, budget)
    if rule is None:
        emptied: Collection[Symbol] = nullable(grammar)
    else:
        emptied = entangled(grammar, (rule.rhs or [rule.lhs]) if len(rule.rhs) < 2 else ())
    chosen.update(r for r in grammar.rules if emptied and any(symbol in emptied for symbol in r.rhs))
    if grammar.start in emptied and grammar.start in rules_by_use(grammar):
        # A new start will copy these.
        chosen.update(rules_by_lhs(grammar)[grammar.start])

    def is_due(candidate: Rule) -> bool:
        return candidate in chosen or candidate not in rule_numbers(grammar)

    result = binarised(job, grammar, is_due, lift_words=False)
    result = _without_short_rules(job, result, entangled(result, emptied), is_due)
    result = binarised(job, result, is_due, lift_words=True)
    dropped: dict[Rule, None] = {}
    if options.insists and rule is None:
        dropped = {unit: None for unit, symbol in unit_rules(result).items() if symbol not in options.extern}
    if dropped:
        draft = Draft(job, result)
        for other in result.rules:
            if other not in dropped:
                draft.keep(other)
        result = without_leftovers(job, draft.done())
    return replace(_with_unfinished(finish(job, result, sink=True), is_due), dropped=tuple(dropped))


def clean(grammar: Grammar, options: Options, budget: Budget) -> Transformed:
    """Remove useless symbols, ε rules, unit rules and cycles. A start that no rule uses may keep an ε rule."""
    job = Job(grammar, options, budget, keep_useless=False)
    useful = without_useless(job, grammar)
    result = binarised(job, useful, lambda rule: has_many_nullable(useful, rule), lift_words=False)
    result = _without_short_rules(job, result, nullable(result), lambda _: True)
    return _with_unfinished(finish(job, result), lambda _: True)


def _without_short_rules(
    job: Job, grammar: Grammar, emptied: Collection[Symbol], is_due: Callable[[Rule], bool]
) -> Grammar:
    facts = emptiness(job, grammar) if emptied else None
    if facts:
        grammar = without_empty(job, grammar, emptied, facts)
    units = {rule: symbol for rule, symbol in unit_rules(grammar).items() if symbol not in job.opaque}
    grammar = without_leftovers(job, without_units(job, grammar, units, set(filter(is_due, units))))
    if facts and grammar.start in emptied:
        grammar = without_leftovers(job, with_empty_sentence(job, grammar, facts))
    for entry in sorted(job.options.entries):
        if facts and entry in emptied and entry != grammar.start:
            job.lost_empty[entry] = facts.share(entry, 1.0) or 1.0
    return _without_opaque_units(job, grammar, is_due)


def _without_opaque_units(job: Job, grammar: Grammar, is_due: Callable[[Rule], bool]) -> Grammar:
    """A root must keep its phrases under its own name, so its unit rules stay."""
    fixed = {grammar.start, *job.options.entries, *job.opaque, *job.roots[1:]}
    units = {rule: None for rule in unit_rules(grammar) if rule.lhs not in fixed and is_due(rule)}
    if not units:
        return grammar
    varying = {rule.lhs for rule in units}
    grammar = binarised(job, grammar, lambda r: sum(s in varying for s in r.rhs) > MOST_OPTIONAL, lift_words=False)
    return with_units_hoisted(job, grammar, units)


def _with_unfinished(result: Transformed, is_due: Callable[[Rule], bool]) -> Transformed:
    return replace(result, unfinished=tuple(filter(is_due, unit_rules(result.grammar))))
