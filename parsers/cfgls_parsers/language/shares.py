"""Parts of a budget, for a search that tries several methods in turn."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from cfgls_parsers.budget import Budget, OutOfBudget
from cfgls_parsers.grammar import Grammar, rules_by_use


class _Share(Budget):
    def __init__(self, whole: Budget, steps: int) -> None:
        super().__init__(steps)
        self._whole = whole

    def spend(self, steps: int = 1) -> None:
        # Large pieces of work are paid for in advance, so one that the share refuses costs the whole nothing.
        super().spend(steps)
        self._whole.spend(steps)


@contextmanager
def share(budget: Budget, percent: int = 100) -> Iterator[Budget]:
    """Give a block that much of what is left. The block ends quietly when its share runs out."""
    with suppress(OutOfBudget):
        yield _Share(budget, max(0, budget.steps - budget.spent) * percent // 100)


def spend_on_passes(budget: Budget, grammar: Grammar, passes: int) -> None:
    """Pay for tables that take some passes over the rules, even if they exist: a result must not depend on that."""
    budget.spend(passes * (len(grammar.rules) + sum(map(len, rules_by_use(grammar).values()))))
