"""The examples in docs/questions.md."""

import re
from pathlib import Path

import pytest

from running import cfgls, write

PAGE = (Path(__file__).parents[2] / "docs/questions.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("command", "tail", "shown"), re.findall(r"(?ms)^\$ cfgls ([^|\n]*)(?:\| tail -(\d))?\n(.*?)^(?=\$|```)", PAGE)
)
def test_each_command_prints_what_the_page_shows(here, command, tail, shown):
    write(here, {name: re.search(rf"(?s)```{name[-3:]}\n(.*?)```", PAGE)[1] for name in ("sums.cfg", "new.bnf")})
    assert cfgls(*command.split()).stdout.splitlines()[-int(tail or 0) :] == shown.splitlines()
