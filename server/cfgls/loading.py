"""From a path to an analysis: the grammar, its settings and its sentence files."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from cfgls.errors import CfglsError
from cfgls.files import STDIN, NotAGrammar, Source, read_source, shown
from cfgls.settings_files import SettingsFile, nearest_settings
from cfgls_lang.analysis import Analysis, SentenceFile, sentence_paths
from cfgls_lang.cases import cases_in_file
from cfgls_lang.document import Document, read
from cfgls_lang.notations.detect import is_grammar
from cfgls_lang.outcomes import Watch
from cfgls_lang.settings import Choice, Options, Setting
from cfgls_lang.text import split_lines
from cfgls_parsers.grammar import vocabulary


@dataclass(frozen=True)
class Request:
    """A grammar, and what the flags say about it."""

    path: str
    flags: tuple[Choice, ...] = ()
    sentences: tuple[Source, ...] = ()
    encoding: str | None = None
    source: Source | None = None
    """Its text, if that is not to be read from `path`."""


@dataclass(frozen=True)
class Loaded:
    source: Source
    options: Options
    analysis: Analysis
    notes: Sequence[str]
    """The guesses that reading it took."""

    @property
    def document(self) -> Document:
        return self.analysis.document


def load(request: Request, watch: Watch | None = None) -> Loaded:
    folder = "" if request.path == STDIN else os.path.dirname(request.path)
    # A text that is in no file takes no settings from wherever the program happens to run.
    settings = nearest_settings(folder) if request.path else SettingsFile()
    encoding = request.encoding or settings.encoding
    source = request.source or read_source(request.path, encoding)
    options = Options(settings.choices, request.flags)
    name = shown(source.path) or "the text"
    if not source.text.strip():
        raise NotAGrammar(f"{name}: the file is empty")
    if not is_grammar(split_lines(source.text)) and not _notation_is_given(request):
        raise NotAGrammar(f"{name}: this is not a grammar: no line is a rule such as `S -> NP VP`")
    document = read(source.text, options)

    sources = list(request.sentences)

    def fetch(path: str) -> str:
        sources.append(read_source(path, encoding, only_regular=True))
        return sources[-1].text

    files = sentence_files(document, folder, fetch)
    taken = {os.path.realpath(file.path) for file in files.values()}
    for extra in request.sentences:
        if os.path.realpath(extra.path) not in taken:
            files[f"\n{extra.path}"] = SentenceFile(shown(extra.path), split_lines(extra.text))
    notes = [document.note] if document.note else []
    notes += _guesses(document, source, sources)
    return Loaded(source, options, Analysis(document, files, bool(source.mark), watch), notes)


def _notation_is_given(request: Request) -> bool:
    return any(isinstance(choice, Setting) and choice.key == "notation" for choice in request.flags)


def sentence_files(document: Document, folder: str, fetch: Callable[[str], str]) -> dict[str, SentenceFile]:
    """The files that the `sentences` directives name, relative to the grammar's `folder`."""
    files = {}
    for written in sentence_paths(document):
        path = sentence_path(folder, written)
        try:
            files[written] = SentenceFile(path, split_lines(fetch(path)))
        except CfglsError as error:
            files[written] = SentenceFile(path, error=f"cannot read the sentence file {error}")
    return files


def sentence_path(folder: str, written: str) -> str:
    if len(written) > 1 and written[0] == written[-1] in "'\"":
        written = written[1:-1]
    # A grammar written on Windows must find its sentences elsewhere too.
    path = os.path.normpath(os.path.join(folder, written.replace("\\", "/")))
    return os.path.join(os.curdir, path) if path == STDIN else path


def _guesses(document: Document, grammar: Source, sentences: Sequence[Source]) -> list[str]:
    """A guessed encoding is worth a note only where it decides a word."""
    words = [(grammar, word) for word in sorted(vocabulary(document.grammar))] if grammar.guess else []
    for source in sentences:
        if source.guess:
            claims = (case.claim for case in cases_in_file(document, source.path, split_lines(source.text)))
            words += [(source, word) for claim in claims for word in claim.sentence.split()]
    examples = {source.path: (source, word) for source, word in reversed(words) if not word.isascii()}
    return [
        f"{shown(source.path)} is not UTF-8, so it was read as {source.guess}, with words such as "
        f"'{word[:40]}'. If that is wrong, pass --encoding"
        for source, word in examples.values()
    ]
