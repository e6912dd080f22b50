"""Runs a text through one of the `.lark` files, which define the language."""

import pkgutil
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from lark import Lark


class Terminal(NamedTuple):
    name: str
    text: str
    start: int
    end: int


@cache
def _parser(file: str, start: str) -> "Lark":
    from lark import Lark  # Not before it is needed: the import takes as long as reading 20,000 rules.

    source = pkgutil.get_data("cfgls_lang", file)
    assert source
    return Lark(source.decode(), parser="lalr", start=start)


def terminals(file: str, start: str, text: str) -> tuple[list[Terminal], int | None]:
    """The terminals that fit the grammar, and the offset at which the text stops fitting, if it does."""
    from lark import UnexpectedInput, UnexpectedToken

    reading = _parser(file, start).parse_interactive(text)
    found = []
    try:
        for token in reading.lexer_thread.lex(reading.parser_state):  # type: ignore[no-untyped-call]
            reading.feed_token(token)
            found.append(Terminal(token.type, token.value, token.start_pos, token.end_pos))
    except UnexpectedInput as error:
        return found, error.pos_in_stream
    try:
        reading.feed_eof()  # type: ignore[no-untyped-call]
    except UnexpectedToken:
        return found, len(text.rstrip())
    return found, None
