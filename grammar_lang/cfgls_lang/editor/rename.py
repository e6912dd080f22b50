"""Renaming a nonterminal wherever it is written."""

from cfgls_lang.document import EPSILONS, Document, broken_heads
from cfgls_lang.editor.mentions import Cursor, Mention, mentions_of
from cfgls_lang.notations.nltk import is_nltk_name
from cfgls_lang.text import Edit, nfc
from cfgls_parsers.grammar import Word, rules_by_lhs, rules_by_use

_VALID = {
    "nltk": "a name begins with a letter, a digit, `_` or `/`, and goes on with those and `^ < > -`",
    "compact": "a name is one capital letter, with primes or subscripts after it",
}


class Refused(Exception):
    pass


def renamable(cursor: Cursor) -> Mention | None:
    mention = cursor.mention()
    return mention if mention and isinstance(mention.symbol, str) else None


def check_new_name(document: Document, name: str) -> None:
    """Refuse a name that the notation cannot hold, or that would change what a rule means."""
    notation, grammar = document.notation, document.grammar
    fits = name and notation.is_name(name) and not set(name) & set("()[]")
    if not fits or (notation.name == "nltk" and not is_nltk_name(name)):
        rule = _VALID.get(notation.name, "a name holds no brackets, bars or arrows, and here no spaces")
        raise Refused(f"`{name}` is not a valid name: {rule}")
    uses = rules_by_use(grammar)
    declared = (
        grammar.start,
        *document.named_by("extern"),
        *document.named_by("root"),
        *broken_heads(document),
    )
    if name in rules_by_lhs(grammar) or name in uses or name in declared:
        raise Refused(f"the name {name} is taken")
    if name == document.settings.epsilon or (notation.name != "nltk" and name in EPSILONS):
        raise Refused(f"`{name}` is taken: it spells ε")
    if Word(name) in uses and any(
        token.kind == "bare" and token.value == name for _, s in document.statements for token in s.tokens
    ):
        raise Refused(f"the name {name} is taken by a word")


def rename(cursor: Cursor, typed: str) -> list[Edit]:
    document = cursor.document
    mention = renamable(cursor)
    if not mention:
        raise Refused("only a nonterminal can be renamed")
    old = mention.symbol
    name = nfc(typed.strip())
    if document.notation.name == "bnf":
        name = name.removeprefix("<").removesuffix(">")
    if name == old:
        return []
    check_new_name(document, name)
    edits = []
    for _, where, role in mentions_of(document, old):
        in_brackets = " " in name or document.lines[where.line][where.column] == "<" != str(old)[0]
        in_directive = f"<{name}>" if in_brackets else name
        edits.append(Edit(where, in_directive if role == "directive" else document.notation.spell(name)))
    # In the gr notation the start is ROOT by its name alone.
    if old == document.grammar.start == "ROOT" and document.notation.name == "gr" and not document.declared_start:
        first = edits[0].range._replace(column=0, end_column=0)
        edits.insert(0, Edit(first, f"%start {name}\n"))
    return edits
