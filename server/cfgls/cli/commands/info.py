from dataclasses import asdict

import click

from cfgls.cli.options import Reading, format_option, reads_grammars
from cfgls.cli.output import say, say_json
from cfgls.views.terminal import safe
from cfgls_lang.phrasing import listed
from cfgls_lang.summary import summarise

_TITLES = {"not_cnf": "not in CNF", "left_recursive": "left-recursive"}


@click.command()
@click.argument("file")
@format_option("text", "json")
@reads_grammars
def info(file: str, form: str, reading: Reading) -> None:
    """Show the facts about a grammar."""
    loaded = reading.open(file)
    facts = asdict(summarise(loaded.document))
    if form == "json":
        say_json({**facts, "notes": loaded.notes})
        return
    for key, value in facts.items():
        text = listed(value, 20) if isinstance(value, list) else f"{value:,}" if isinstance(value, int) else value
        say(f"{_TITLES.get(key, key):16}{safe(text or 'none')}")
