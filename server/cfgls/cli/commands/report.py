import os

import click

from cfgls.checking import report_of
from cfgls.cli.options import Reading, reads_grammars
from cfgls.cli.output import Progress, say
from cfgls.errors import CfglsError
from cfgls.files import STDIN
from cfgls.views.report import render
from cfgls.writing import write_output


@click.command(short_help="Write all about a grammar as one HTML page.")
@click.argument("file")
@click.option("-o", "--output", default=STDIN, metavar="PAGE.html", help="Write here, not to standard output.")
@reads_grammars
def report(file: str, output: str, reading: Reading) -> None:
    """Write a grammar's findings, tests, trees, link table and diagrams as one HTML page."""
    with Progress("reading") as progress:
        loaded = reading.open(file, progress.watch)
        for path in (file, *(sentences.path for sentences in loaded.analysis.sentence_files.values())):
            if STDIN not in (path, output) and os.path.realpath(path) == os.path.realpath(output):
                raise CfglsError(f"{output}: the report is made from this file, and would overwrite it")
        checked = report_of(loaded, progress.show)
        progress.show("drawing")
        page = render(checked, loaded.analysis)
    if output == STDIN:
        say(page)
    else:
        write_output(output, page)
