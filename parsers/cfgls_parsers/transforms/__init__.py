"""Rewritings of a grammar that keep its language.

Each takes `Options` and a `Budget`, returns `Transformed`, and may raise `TransformError` or `OutOfBudget`.
Rules that need no change keep their order and weight, and the rules of a new symbol follow the run of
alternatives that first uses it. A grammar that already has the promised form comes back as it is.
"""

from cfgls_parsers.transforms.contract import Options, Transformed, TransformError
from cfgls_parsers.transforms.factoring import left_factored
from cfgls_parsers.transforms.left_recursion import no_left_recursion
from cfgls_parsers.transforms.normal_forms import clean, cnf
from cfgls_parsers.transforms.refactorings import extract, inline
from cfgls_parsers.transforms.spellings import capital_letters, lower_case, numbered

__all__ = [
    "Options",
    "TransformError",
    "Transformed",
    "capital_letters",
    "clean",
    "cnf",
    "extract",
    "inline",
    "left_factored",
    "lower_case",
    "no_left_recursion",
    "numbered",
]
