"""A dependency tree in CoNLL-U."""

from cfgls.views.figures import Arcs
from cfgls.views.terminal import safe


def _field(name: str | None) -> str:
    return "_".join((name or "_").split())


def conllu(figure: Arcs, number: int) -> str:
    """A grammar names no relations, so each is `dep`, and MISC has the phrase that the word heads."""
    lines = [f"# sent_id = {number}", f"# text = {' '.join(arc.word for arc in figure.arcs)}"]
    for arc in figure.arcs:
        # A bar would begin another attribute.
        phrase = f"Phrase={_field(arc.label)}".replace("|", "\\p") if arc.label else "_"
        relation = "dep" if arc.head else "root"
        fields = arc.number, arc.word, "_", "_", _field(arc.category), "_", arc.head, relation, "_", phrase
        lines.append("\t".join(map(str, fields)))
    return safe("\n".join(lines))
