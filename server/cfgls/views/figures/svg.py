"""Figures as SVG. Colours are attributes, which every program reads; a page overrides them by class."""

import textwrap
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from cfgls.views.figures import Arcs, Figure, Note, Table, Trees, Triangle, entry_text, span_text
from cfgls.views.figures.layout import Node, arc_levels, lay_out
from cfgls.views.markup import Attributes, Linker, Markup, joined, tag, unlinked
from cfgls.views.terminal import safe, width
from cfgls_parsers.tree import top_rule

_INK, _ACCENT, _LINE, _MARK, _PROBLEM = "#1f2328", "#0b57b0", "#6b7480", "#b34700", "#c01c28"
_FONT = {"font-family": "Helvetica, Arial, sans-serif", "font-size": 14, "fill": _INK}
_MARGIN = 10
_ROW = 44
_CLOSEST_ROW = 31
_LEADING = 20
_LEVEL = 26


class Drawing(NamedTuple):
    content: Markup
    width: int
    height: int


def measure(text: str) -> int:
    """No font is at hand, so this is enough for the widest usual one, in bold."""
    return round(
        sum(
            5.5 if c in "iljI.,:;'!| " else 14.5 if c in "mwMW@%" else 10.5 if c.isupper() else 8.6 * width(c)
            for c in safe(text)
        )
    )


def _text(kind: str, x: int, y: int, text: str, more: Attributes | None = None) -> Markup:
    return tag(f"text.{kind}", {"x": x, "y": y, **(more or {})}, text)


def _path(kind: str, steps: Iterable[str], colour: str = _LINE, more: Attributes | None = None) -> str:
    data = "".join(steps)
    pen = {"fill": "none", "stroke": colour, "stroke-width": 1.2, "stroke-linejoin": "round", **(more or {})}
    return data and tag(f"path.{kind}", {"d": data, **pen})


def _centred(parts: Iterable[str]) -> Markup:
    return tag("g", {"text-anchor": "middle"}, *parts)


def trees(figure: Trees, link: Linker = unlinked, height: int = 400) -> Drawing:
    """The rows move closer together, as far as they can, for the tree to fit in `height`."""
    layout = lay_out(figure, measure, 12)
    # The edges of a very wide tree need the room to part.
    step = _ROW + 8 if layout.width > 1200 else max(_CLOSEST_ROW, min(_ROW, height // (layout.bottom or 1)))
    marked: list[str] = []
    edges, drops, labels = [], [], []
    floor = layout.bottom * step
    for node in layout.nodes:
        y = layout.row(node) * step
        is_marked = id(node.tree) in figure.marked
        for child in node.children:
            reach = y + step if child.tree or child.depth < layout.bottom else floor
            if child.kind == "folded":
                half = child.width // 2 - 4
                apex = floor - step + 20
                edges.append(f"M{node.x} {apex}L{child.x - half} {floor}h{2 * half}z")
                drops.append(f"M{node.x} {y + 20}V{apex}")
            elif not child.tree and len(node.children) == 1 and child.depth < layout.bottom:
                drops.append(f"M{node.x} {y + 20}V{floor}")
            else:
                (marked if is_marked else edges).append(f"M{node.x} {y + 20}L{child.x} {reach}")
                drops += [f"M{child.x} {reach}V{floor}"] * (not child.tree and reach < floor)
        labels.append(_label(node, y, is_marked, link))
    lines = [
        _path("edge", edges),
        _path("edge", drops, more={"stroke-dasharray": "2 3"}),
        _path("edge.marked", marked, _MARK, {"stroke-width": 2.4}),
    ]
    drawing = Drawing(_centred([*lines, *labels]), layout.width, floor + _LEADING)
    words = [node for node in layout.nodes if node.kind == "word"]
    return drawing if figure.stop is None else _with_stop(drawing, words[figure.stop : figure.stop + 1])


def _label(node: Node, y: int, is_marked: bool, link: Linker) -> Markup:
    if not node.tree:
        return _text(node.kind, node.x, y + 16, node.text, {"fill": _LINE} if node.kind == "empty" else None)
    is_wanted = node.kind == "wanted"
    colour = _MARK if is_marked else _LINE if is_wanted else _ACCENT
    text = _text("label", node.x, y + 14, node.text, {"fill": colour, "font-weight": "bold"})
    target = node.text if is_wanted else top_rule(node.tree)
    attributes = link(target)
    box = {"x": node.x - node.width // 2 - 4, "y": y - 1, "width": node.width + 8, "height": 21, "rx": 5}
    pen = {"fill": "none", "stroke": colour if is_marked or is_wanted else None}
    frame = tag("rect", {**box, **pen, "stroke-dasharray": is_wanted and "3 2"})
    if not (attributes or is_marked or is_wanted):
        return text
    kind = "marked" if is_marked else "wanted" if is_wanted else ""
    return tag(f"g.node.{kind}", attributes, tag("title", {}, str(target)), frame, text)


def _with_stop(drawing: Drawing, next_word: Sequence[Node]) -> Drawing:
    x = next_word[0].x if next_word else drawing.width + 20
    y = drawing.height + 4
    text = "stopped here" if next_word else "more must follow"
    half = measure(text) // 2
    arrow = _path("stop", [f"M{x} {y + 16}V{y}m-5 6l5-6l5 6"], _PROBLEM, {"stroke-width": 2})
    label = _text("stop", max(x, half), y + 32, text, {"fill": _PROBLEM, "font-weight": "bold"})
    gap = "" if next_word else _text("stop", x, y - 10, "…", {"fill": _PROBLEM})
    wide = max(drawing.width, max(x, half) + half)
    return Drawing(joined([drawing.content, _centred([arrow, label, gap])]), wide, y + 36)


def arcs(figure: Arcs, link: Linker = unlinked) -> Drawing:
    levels = arc_levels(figure.arcs)
    widths = [max(measure(arc.word), measure(arc.category or ""), measure(arc.label or "")) + 26 for arc in figure.arcs]
    xs = [end - size // 2 for end, size in zip(accumulate(widths), widths, strict=True)]
    floor = (max(levels.values(), default=0) + 1) * _LEVEL + 12
    lines, tips, labels = [], [], []
    for arc, x in zip(figure.arcs, xs, strict=True):
        if arc.head:
            way = 1 if arc.number > arc.head else -1
            level = levels[arc.number]
            # A higher arc leaves its head nearer the middle, so that the arcs of one head do not cross.
            origin, top = xs[arc.head - 1] + way * (4 + 12 // level), floor - level * _LEVEL
            lines.append(f"M{origin} {floor}V{top + 8}q0-8 {8 * way}-8H{x - 8 * way}q{8 * way} 0 {8 * way} 8V{floor}")
            labels.append(_text("relation", (origin + x) // 2, top - 4, arc.label or "", {"font-size": 11}))
        else:
            lines.append(f"M{x} 16V{floor}")
            labels.append(_text("relation", x, 11, "root", {"font-size": 11}))
        tips.append(f"M{x - 4} {floor - 7}l4 7l4-7")
        labels.append(_text("word", x, floor + 17, arc.word))
        if arc.category:
            look = {"fill": _ACCENT, "font-size": 12, "font-weight": "bold"}
            labels.append(tag("g.node", link(arc.category), _text("label", x, floor + 35, arc.category, look)))
    return Drawing(_centred([_path("edge", [*lines, *tips]), *labels]), sum(widths), floor + 40)


def _grid(rows: Sequence[Sequence[Sequence[str] | None]]) -> Drawing:
    """Each cell is some lines of text, or None for no cell. The first row is the heading."""
    widths = [max(measure(line) for cell in column for line in cell or [""]) + 16 for column in zip(*rows, strict=True)]
    parts, boxes = [], []
    y = 0
    for row in rows:
        height = _LEADING * max((len(cell or [""]) for cell in row), default=1) + 6
        for cell, end, size in zip(row, accumulate(widths), widths, strict=True):
            boxes += [f"M{end} {y}h-{size}v{height}h{size}z"] * (cell is not None and y > 0)
            look = {} if y else {"font-weight": "bold"}
            parts += [_text("", end - size + 8, y + 18 + n * _LEADING, t, look) for n, t in enumerate(cell or ()) if t]
        y += height
    return Drawing(joined([_path("edge", boxes, more={"stroke-width": 0.6}), *parts]), sum(widths), y)


def _lines(text: str, look: Attributes, more: Sequence[str] = ()) -> Drawing:
    lines = [*textwrap.wrap(text, 90, break_on_hyphens=False), *more]
    content = joined(_text("", 0, 14 + number * _LEADING, line, look) for number, line in enumerate(lines))
    return Drawing(content, max(map(measure, lines), default=0), _LEADING * len(lines))


def _drawings(figure: Figure) -> list[Drawing]:
    if isinstance(figure, Note):
        look = {"title": {"font-weight": "bold"}, "problem": {"fill": _PROBLEM}, "plain": {}}[figure.kind]
        return [_lines(figure.text, look, [str(rule) for rule in figure.rules])]
    if isinstance(figure, Table):
        return [_grid([[[cell] for cell in row] for row in (figure.columns, *(row.cells for row in figure.rows))])]
    if isinstance(figure, Triangle):
        cells = [
            [span and [span_text(span), *map(entry_text, figure.cells.get(span, ()))] for span in row]
            for row in figure.rows()
        ]
        return [_grid([[[word] for word in figure.words], *cells])]
    picture = trees(figure) if isinstance(figure, Trees) else arcs(figure)
    return [_lines(figure.caption, {}), picture] if figure.caption else [picture]


def element(drawing: Drawing, label: str, standalone: bool = False) -> Markup:
    """A standalone picture has paper of its own, so that it is legible on any background."""
    wide, high = drawing.width + 2 * _MARGIN, drawing.height + 2 * _MARGIN
    box = {"x": -_MARGIN, "y": -_MARGIN, "width": wide, "height": high}
    frame = {"width": wide, "height": high, "viewBox": " ".join(map(str, box.values())), "aria-label": label, **_FONT}
    if not standalone:
        return tag("svg.picture", {"role": "group", **frame}, drawing.content)
    paper = tag("rect", {**box, "rx": 6, "fill": "#ffffff"})
    return tag("svg", {"xmlns": "http://www.w3.org/2000/svg", "role": "img", **frame}, paper, drawing.content)


def render(figures: Iterable[Figure], title: str) -> Markup:
    """One picture, with the figures beneath each other."""
    drawings = [drawing for figure in figures for drawing in _drawings(figure)]
    tops = [0, *accumulate(drawing.height + 14 for drawing in drawings)]
    placed = (tag("g", {"transform": f"translate(0 {y})"}, d.content) for d, y in zip(drawings, tops, strict=False))
    whole = Drawing(joined(placed, "\n"), max((d.width for d in drawings), default=0), max(tops[-1] - 14, 0))
    return element(whole, title, standalone=True)
