"""Ordinary NLTK rule lines, read without Lark, which needs seconds for 29,000 of them.

A line takes this lane only if each piece between its spaces is a name, a word, a bar or a last probability
that NLTK itself reads. A property test holds the result equal to Lark's.
"""

import re

from cfgls_lang.syntax import Statement, Token
from cfgls_lang.text import nfc
from cfgls_parsers.grammar import Rule, Symbol, Word

_NAME = re.compile(r"[A-Za-z0-9_/][A-Za-z0-9_/^<>-]*")
_WORD = re.compile(r"""'[^']*'|"[^"]*\"""")
_WEIGHT = re.compile(r"\[[0-9]+(?:\.[0-9]*)?\]")
_KINDS = {"'": "word", '"': "word", "|": "bar", "[": "weight"}


class FastLane(dict[str, Symbol]):
    """The symbol for each piece of text seen so far. Equal symbols are one object, which saves memory."""

    def __missing__(self, piece: str) -> Symbol:
        if _NAME.fullmatch(piece):
            self[piece] = piece
        elif _WORD.fullmatch(piece):
            self[piece] = Word(nfc(piece[1:-1]))
        else:
            raise KeyError(piece)
        return self[piece]

    def read(self, text: str) -> Statement | None:
        pieces = text.split()
        if len(pieces) < 2 or pieces[1] != "->":
            return _start_line(text)
        try:
            lhs = self[pieces[0]]
            if not isinstance(lhs, str):
                return None
            if "|" not in text and "[" not in text:
                return Statement(text, _tokens, (Rule(lhs, tuple(map(self.__getitem__, pieces[2:]))),))
            rules, weights = [], []
            first = 2
            for bar in (*(place for place, piece in enumerate(pieces) if piece == "|"), len(pieces)):
                weighted = _WEIGHT.fullmatch(pieces[bar - 1]) is not None
                rules.append(Rule(lhs, tuple(map(self.__getitem__, pieces[first : bar - weighted]))))
                weights.append(float(pieces[bar - 1][1:-1]) if weighted else None)
                first = bar + 1
        except KeyError:
            return None
        return Statement(text, _tokens, rules, weights if weights.count(None) < len(weights) else ())


def _start_line(text: str) -> Statement | None:
    """With this one line in the lane too, an ordinary grammar never has to wait for Lark to be built."""
    line = re.fullmatch(rf"\s*(%start)\s+({_NAME.pattern})\s*", text)
    return line and Statement(text, [Token("keyword", line[1], *line.span(1)), Token("start", line[2], *line.span(2))])


def _tokens(text: str) -> list[Token]:
    tokens = []
    end = 0
    for place, piece in enumerate(text.split()):
        start = text.find(piece, end)
        end = start + len(piece)
        kind = _KINDS.get(piece[0], "name") if place > 1 else "arrow" if place else "head"
        tokens.append(Token(kind, nfc(piece[1:-1]) if kind in ("word", "weight") else piece, start, end))
    return tokens
