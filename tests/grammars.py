"""Grammars for tests: written in one line, or drawn at random."""

from hypothesis import strategies as st

from cfgls_parsers.grammar import Grammar, Rule, Word

NAMES = ["S", "A", "B", "C"]
WORDS = ["a", "b"]


def grammar(text):
    """`S -> A b | ; A -> a`. The first rule gives the start, and a symbol without a rule is a word."""
    lines = [line.split("->", 1) for line in text.split(";")]
    defined = [lhs.strip() for lhs, _ in lines]
    return Grammar.of(
        defined[0],
        (
            Rule(lhs.strip(), tuple(s if s in defined else Word(s) for s in alternative.split()))
            for lhs, rest in lines
            for alternative in rest.split("|")
        ),
    )


@st.composite
def random_grammars(draw, longest=3):
    """Small grammars with ε rules, unit rules, cycles and useless symbols. Most derive something."""
    names = NAMES[: draw(st.integers(1, len(NAMES)))]
    words = st.sampled_from([Word(word) for word in WORDS])
    lengths = st.sampled_from([2, 1, 2, 0, *range(1, longest + 1)])
    symbols = st.sampled_from(names) | words
    rules = []
    for name in names:
        for _ in range(draw(st.integers(1 if name == "S" else 0, 3))):
            rules.append(Rule(name, tuple(draw(symbols) for _ in range(draw(lengths)))))
        if draw(st.integers(0, 3)) < 3:
            rules.append(Rule(name, (draw(words),)))
    return Grammar.of("S", rules)
