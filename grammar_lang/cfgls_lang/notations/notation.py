"""What a notation is, and how any of them is read."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from cfgls_lang.lark_reader import Terminal, terminals
from cfgls_lang.notations.mistakes import explain, guess_tokens, unsupported_feature
from cfgls_lang.syntax import Remark, Statement, Token, alternatives_of
from cfgls_lang.text import nfc
from cfgls_parsers.grammar import Rule, Symbol, Word

# A statement's first line, and its text.
Chunk = tuple[int, str]

CURLY_QUOTES = "‘’“”„"
_CONTINUATION = re.compile(r"(?<!\s)\s*\\[^\S\n]*\n\s*")
_GAP = re.compile(r"[^\s\\\ufeff\u200b].*")


def curly_quotes(text: str, tokens: Sequence[Token], code: str = "suspicious-word") -> Iterable[Remark]:
    for token in tokens:
        first, last = text[token.start], text[token.end - 1]
        quoted = token.kind != "comment" and token.end - token.start > 1 and first in f"{CURLY_QUOTES}'\""
        if quoted and last in f"{CURLY_QUOTES}'\"" and (first in CURLY_QUOTES or last in CURLY_QUOTES):
            straight = str(Word(token.value))
            headline = "these curly quotes are read as straight ones"
            yield Remark(code, token.start, token.end, headline, f"write {straight}", straight)


@dataclass(frozen=True)
class Notation:
    name: str
    lark_file: str
    lark_starts: tuple[str, ...]
    """The first of these that fits is the reading."""
    split: Callable[[Sequence[str]], list[Chunk]]
    """Groups lines into statements, leaving out blank lines and comments."""
    spell: Callable[[Symbol], str]
    """How a symbol is written in a rule."""
    example: str
    """A rule with the head X and the one symbol Y."""
    remarks: Callable[[str, Sequence[Token]], Iterable[Remark]] = curly_quotes
    comment: str = "#"
    """What begins a comment; with a colon, a directive."""

    def read(self, text: str) -> Statement:
        failures = []
        for start in self.lark_starts:
            found, stop = terminals(f"notations/{self.lark_file}", start, text)
            if stop is None:
                return self._statement(text, found)
            failures.append(stop)
        tokens = guess_tokens(self.name, text)
        remark = explain(self.name, text, max(failures))
        feature = unsupported_feature(self.name, text)
        return Statement(text, tokens, remarks=[remark], broken=True, unsupported=feature)

    def is_name(self, name: str) -> bool:
        """Whether `name` reads back as itself on both sides of a rule."""
        text = re.sub("[XY]", lambda _: self.spell(name), self.example)
        return len(self.split(text.split("\n"))) == 1 and list(self.read(text).rules) == [Rule(name, (name,))]

    def _statement(self, text: str, found: Sequence[Terminal]) -> Statement:
        tokens: list[Token] = []
        position = 0
        for terminal in (*found, Terminal("", "", len(text), len(text))):
            # What Lark ignored between two terminals is white space or a comment.
            for gap in _GAP.finditer(text, position, terminal.start):
                tokens.append(Token("comment", gap[0], gap.start(), gap.end()))
            if terminal.name:
                kind = terminal.name.partition("_")[0].lower()
                tokens.append(Token(kind, nfc(self._value(kind, terminal)), terminal.start, terminal.end))
            position = terminal.end
        alternatives = alternatives_of(tokens)
        rules = [
            Rule(
                head.value if head else "",
                tuple(Word(s.value) if s.kind == "word" else s.value for s in symbols),
            )
            for head, _, symbols, _ in alternatives
        ]
        weights = [float(a.weight.value) if a.weight else None for a in alternatives]
        weighted = any(weight is not None for weight in weights)
        return Statement(text, tokens, rules, weights if weighted else (), list(self.remarks(text, tokens)))

    def _value(self, kind: str, terminal: Terminal) -> str:
        name, text = terminal.name, terminal.text
        if kind == "weight":
            return text.strip("[]();,:").strip()
        if self.name == "prolog":
            quoted = kind != "comment" and text[0] in "'‘’\""
            return re.sub(r"''|\\(.)", lambda m: m[1] or "'", text[1:-1]) if quoted else text
        if name.endswith("_ANGLED") and text[0] in "<⟨":
            return " ".join(text[1:-1].split())
        if kind != "word" or name == "WORD_LETTER":
            return text
        if self.name == "bnf" and text[0] == '"':
            return re.sub(r'\\(["\\])', r"\1", text[1:-1])
        return _CONTINUATION.sub(" ", text[1:-1])


def split_at_line_ends(lines: Sequence[str], comments: tuple[str, ...] = ("#",)) -> list[Chunk]:
    """A statement a line, and a `\\` at the end of one joins the next."""
    chunks = []
    joined_up_to = -1
    for number, line in enumerate(lines):
        content = line.strip()
        if not content or content.startswith(comments) or number <= joined_up_to:
            continue
        if content[-1] == "\\":
            last = number
            while lines[last].rstrip().endswith("\\") and last + 1 < len(lines):
                if lines[last + 1].lstrip().startswith("#:"):
                    break
                last += 1
            line, joined_up_to = "\n".join(lines[number : last + 1]), last
        chunks.append((number, line))
    return chunks
