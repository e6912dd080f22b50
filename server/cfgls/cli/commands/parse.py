import click

from cfgls.cli.options import Reading, defined_symbol, format_option, reads_grammars
from cfgls.cli.output import Progress, say, say_json
from cfgls.errors import CfglsError
from cfgls.files import STDIN, read_source
from cfgls.views.check_text import excerpt, notes
from cfgls.views.terminal import safe
from cfgls.views.tree_text import indented
from cfgls_lang import outcomes
from cfgls_lang.failures import no_parse
from cfgls_lang.phrasing import count_text, parses
from cfgls_lang.settings import setting
from cfgls_lang.text import Range
from cfgls_lang.tokenising import tokenise
from cfgls_parsers.budget import OutOfBudget
from cfgls_parsers.engines import ENGINES


@click.command()
@click.argument("file")
@click.argument("words", nargs=-1, required=True, metavar="SENTENCE")
@click.option("--parser", type=click.Choice(list(ENGINES)), help="The algorithm.")
@click.option("--start", metavar="SYMBOL", help="Parse from this symbol.")
@click.option("--limit", type=click.IntRange(0), default=10, metavar="N", help="Show at most N trees (10).")
@format_option("text", "json")
@reads_grammars
def parse(
    file: str,
    words: tuple[str, ...],
    parser: str | None,
    start: str | None,
    limit: int,
    form: str,
    reading: Reading,
) -> None:
    """Count a sentence's trees and show them, or say why it has none."""
    document = reading.with_flags([setting("parser", parser)] if parser else []).open(file).document
    start = defined_symbol(document, start) if start else document.grammar.start
    if words == (STDIN,) and file == STDIN:
        raise CfglsError("the grammar and the sentence cannot both come from standard input")
    sentence = " ".join((read_source(STDIN, reading.encoding).text if words == (STDIN,) else " ".join(words)).split())
    pieces = tokenise(document, sentence)
    result = {"words": [piece.word for piece in pieces], "parses": None, "trees": []}
    try:
        with Progress("parsing") as progress:
            forest = outcomes.parse(document, [piece.word for piece in pieces], start, progress.watch)
            trees = forest.first_trees(limit)
    except OutOfBudget:
        if form == "json":
            say_json(result)
        raise
    reason = None if forest.count else no_parse(document, pieces, start)
    if form == "json":
        found = {"parses": count_text(forest.count), "trees": list(map(str, trees))}
        say_json({**result, **found, "reason": reason and reason.text})
    else:
        more = f", the first {len(trees):,} shown" if 0 < len(trees) < forest.count else ""
        say(click.style(parses(forest.count, exact=True) + more, bold=True))
        for tree in trees:
            say(f"\n{safe(indented(tree))}")
        if reason:
            first, last = reason.span or (0, len(sentence))
            say("\n".join([*excerpt(sentence, Range(0, first, 0, last), reason.label, "red"), *notes(reason.advice)]))
    if reason:
        raise SystemExit(1)
