"""A limit on a search, counted in steps so that it ends at the same point on every machine."""

from collections.abc import Callable

DEFAULT_STEPS = 10_000_000
_WATCH_EVERY = 2_000


class OutOfBudget(Exception):
    """A search used up its steps before it had an answer."""

    def __init__(self, steps: int) -> None:
        super().__init__(steps)
        self.steps = steps

    def __str__(self) -> str:
        return f"the budget of {self.steps:,} steps ran out"


class Budget:
    """A step is a fraction of a microsecond of work, such as one way to build one item.

    `watch` is called with the steps spent, at the first step and every few thousand after it.
    It may show progress, or raise to cancel the search.
    """

    def __init__(self, steps: int = DEFAULT_STEPS, watch: Callable[[int], None] | None = None) -> None:
        self.steps = steps
        self.watch = watch
        self.spent = 0
        self._next_look = 0

    def spend(self, steps: int = 1) -> None:
        self.spent += steps
        if self.spent > self._next_look:
            if self.spent > self.steps:
                raise OutOfBudget(self.steps)
            self._next_look = min(self.steps, self.spent + _WATCH_EVERY)
            if self.watch:
                self.watch(self.spent)
