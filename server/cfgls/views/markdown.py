"""Hovers."""

import re
from base64 import b64encode
from collections.abc import Sequence

from cfgls.views.figures import Trees, svg, svg_trees
from cfgls.views.terminal import safe
from cfgls.views.tree_text import indented
from cfgls_lang.editor.hover import LONGEST_PHRASE, CaseFacts, Hover, SymbolFacts, WordFacts
from cfgls_lang.links import Link
from cfgls_lang.phrasing import counted, listed, parses, shortened
from cfgls_parsers.determinism.follow import WordSet
from cfgls_parsers.grammar import Word
from cfgls_parsers.tree import Tree

_MOST_ROWS = 8
_MOST_NAMES = 20
# VS Code cuts Markdown at 100,000 characters, and base64 adds a third.
_LARGEST_PICTURE = 60_000
# A hover shrinks a picture to its own width, and one much wider than this could not be read.
_WIDEST_PICTURE = 1300
# Past this a hover scrolls.
_PICTURE_HEIGHT = 150


def _fence(text: str, least: int) -> str:
    return "`" * max(least, max(map(len, re.findall("`+", text)), default=0) + 1)


def code(value: object, most: int = 100) -> str:
    """Any text as a code span, in which Markdown and HTML mean nothing."""
    text = shortened(safe(str(value)).replace("\n", " "), most)
    fence, pad = _fence(text, 1), " " * ("`" in text)
    return f"{fence}{pad}{text}{pad}{fence}"


def _cell(value: object) -> str:
    # A table is split at bars before its code spans are read, and a backslash before a bar is lost in one.
    text = shortened(safe(str(value)), 70)
    return re.sub(r"\W", lambda match: f"&#{ord(match[0])};", text).replace("_", "\\_") if "|" in text else code(text)


def block(text: str) -> str:
    return f"{_fence(text, 3)}text\n{safe(text)}\n{_fence(text, 3)}"


def _some(values: Sequence[object], most: int = _MOST_NAMES) -> str:
    return listed([*map(code, values[: most + 1]), *values[most + 1 :]], most)


def _links(title: str, links: Sequence[Link], gap: str) -> str:
    rows = [f"| {title}{gap} | because |", "| :-- | :-- |"]
    for link in links[:_MOST_ROWS]:
        steps = [step if isinstance(step, str) else _cell(step) for step in link.steps()]
        rows.append(f"| {_cell(link.symbol)} | {', '.join(steps) or 'itself'} |")
    if rest := [link.symbol for link in links[_MOST_ROWS:]]:
        rows += ["", f"and {len(rest):,} further away: {_some(rest, 10)}"]
    return "\n".join(rows)


def _words(found: WordSet, nothing: str) -> str:
    return "; ".join(filter(None, [_some(found.words, 12), nothing * found.or_nothing])) or "none"


def _symbol(facts: SymbolFacts, pictures: bool) -> list[str]:
    rules = counted(facts.rules, "rule") if facts.rules else "extern" if facts.is_extern else "no rule"
    title = f"**{code(facts.name)}** · {rules}{' · start symbol' * facts.is_start}"
    if facts.shortest is None:
        shortest = "none, since it derives no string of words"
    else:
        words = [*facts.shortest[:LONGEST_PHRASE], *["…"] * (len(facts.shortest) > LONGEST_PHRASE)]
        shortest = code(" ".join(words), 200) if words else "the empty one"
    lines = [
        f"**First words (FIRST):** {_words(facts.first, 'ε')}",
        f"**Next words (FOLLOW):** {_words(facts.follow, 'the end of the sentence')}",
        f"**Nullable:** {'yes' if facts.nullable else 'no'} · "
        f"**Left-recursive:** {'yes' if facts.left_recursive else 'no'} · "
        f"**Shortest phrase:** {shortest}",
    ]
    # VS Code draws a table with no space between its columns. A terminal editor would show the entity as it is.
    gap = "&emsp;" if pictures else ""
    tables = [_links("can begin with", facts.corners, gap), _links("can begin", facts.goals, gap)]
    return [title, *tables, "  \n".join(lines)]


def _word(facts: WordFacts) -> list[str]:
    if facts.unknown:
        return [block(facts.unknown)]
    title = f"**{code(Word(facts.word))}** · word"
    lines = [f"**Categories:** {_some(facts.categories) or 'none of its own'}"]
    if facts.other_rules:
        lines.append(f"**In rules:** {_some(facts.other_rules, 5)}")
    return [title, "  \n".join(lines)]


def _tree(tree: Tree, pictures: bool) -> str:
    if pictures:
        figure = Trees([tree], sideways=svg_trees.is_better_sideways(Trees([tree]), _WIDEST_PICTURE // 2))
        drawing = svg_trees.trees(figure, height=_PICTURE_HEIGHT)
        picture = svg.element(drawing, "Parse tree", standalone=True).encode()
        if drawing.width <= _WIDEST_PICTURE and len(picture) <= _LARGEST_PICTURE:
            return f"![Parse tree](data:image/svg+xml;base64,{b64encode(picture).decode()})"
    return block(shortened(indented(tree), 4000))


def _case(facts: CaseFacts, pictures: bool) -> list[str]:
    outcome = facts.outcome
    if outcome.trees is None:
        return ["**Test undecided**", block(outcome.message)]
    parts = [f"**Test {'passed' if outcome.passed else 'failed'}** · {parses(outcome.trees)}"]
    if not outcome.passed:
        parts.append(
            block(outcome.reason.label if facts.tree and outcome.reason.span else outcome.message.split("\n")[0])
        )
    if facts.tree:
        parts += ["One of its trees:"] * (outcome.trees > 1)
        parts.append(_tree(facts.tree, pictures))
    return parts


def render(hover: Hover, pictures: bool = False) -> str:
    """`pictures` says whether the client shows an image that is given as a data URI."""
    sections = [
        _symbol(part, pictures)
        if isinstance(part, SymbolFacts)
        else _word(part)
        if isinstance(part, WordFacts)
        else _case(part, pictures)
        for part in hover.parts
    ]
    return "\n\n---\n\n".join("\n\n".join(section) for section in sections)
