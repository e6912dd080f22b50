"""Generation, ambiguity, coverage, diff and determinism, through `workspace/executeCommand`."""

import os
from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar
from urllib.parse import unquote

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from cfgls.errors import CfglsError
from cfgls.files import Source
from cfgls.loading import Request, load
from cfgls.lsp.long_commands import Work, add_long_command
from cfgls.lsp.server import Server
from cfgls.lsp.sessions import Findings, Session, path_of
from cfgls.views import questions
from cfgls.views.questions import Answer
from cfgls_lang.analysis import Analysis, cases
from cfgls_lang.checks.untested_rule import covering
from cfgls_lang.document import first_productions
from cfgls_lang.phrasing import counted
from cfgls_lang.questions.coverage import coverage, coverage_by, missing_tests
from cfgls_parsers.budget import OutOfBudget

_SENTENCES = 100
_MESSAGE_LINES = 20

Result = TypeVar("Result")
Value = TypeVar("Value")


def _failure(message: str) -> JsonRpcException:
    return JsonRpcException(message, types.LSPErrorCodes.RequestFailed.value)


def _option(options: Mapping[str, Any], key: str, kind: type[Value]) -> Value | None:
    value = options.get(key)
    if value is not None and type(value) is not kind:
        raise JsonRpcInvalidParams(f"`{key}` must be of type {kind.__name__}")
    return value


def _name_of(uri: str) -> str:
    return unquote(uri.rpartition("/")[2])


@dataclass(frozen=True)
class _Question:
    """One run of a command, on the grammar as it was when the command came."""

    server: Server
    session: Session
    findings: Findings
    options: Mapping[str, Any]
    work: Work

    @property
    def name(self) -> str:
        return _name_of(self.findings.buffer.uri)

    async def search(self, answer: Callable[[Analysis], Result]) -> Result:
        try:
            return await self.work.run(lambda watch: answer(self.findings.analysis.watched_by(watch)))
        except (CfglsError, OutOfBudget) as error:
            raise _failure(str(error)) from None

    def reply(self, answer: Answer, **others: object) -> dict[str, object]:
        """Most editors drop a command's result, so it is shown as a message too unless the client shows it."""
        if not self.options.get("silent"):
            lines = answer.text.splitlines()
            more = [f"… and {counted(len(lines) - _MESSAGE_LINES, 'more line')}"] * (len(lines) > _MESSAGE_LINES)
            message = "\n".join([answer.summary, *lines[:_MESSAGE_LINES], *more])
            self.server.window_show_message(types.ShowMessageParams(types.MessageType.Info, message))
        buffer = self.findings.buffer
        fix = answer.fix and {"title": answer.fix.title, "edits": buffer.text_edits(answer.fix.edits)}
        return {"summary": answer.summary, "text": answer.text, "version": buffer.version, "fix": fix, **others}


async def _generate(question: _Question) -> object:
    mode, limit = question.options.get("mode", "shortest"), _option(question.options, "limit", int)
    seed = _option(question.options, "seed", int) or 0
    if mode not in ("shortest", "random", "cover"):
        raise JsonRpcInvalidParams("`mode` must be shortest, random or cover")
    if limit is not None and not 0 <= limit < 2**31:
        raise JsonRpcInvalidParams("`limit` is out of range")
    limit = _SENTENCES if limit is None and mode != "cover" else limit
    answer = partial(questions.sentences_answer, name=question.name, mode=mode, limit=limit, seed=seed)
    return question.reply(await question.search(answer))


async def _ambiguity(question: _Question) -> object:
    return question.reply(await question.search(partial(questions.ambiguity_answer, name=question.name)))


async def _determinism(question: _Question) -> object:
    return question.reply(await question.search(partial(questions.determinism_answer, name=question.name)))


async def _coverage(question: _Question) -> object:
    buffer, asked = question.findings.buffer, _option(question.options, "tests", list)
    try:
        wanted = {(None if test["uri"] == buffer.uri else path_of(test["uri"]), test["line"]) for test in asked or ()}
    except (TypeError, KeyError, AttributeError):
        raise JsonRpcInvalidParams("each of `tests` needs a `uri` and a `line`") from None

    def measure(analysis: Analysis) -> tuple[Answer, list[object]]:
        chosen = [case.claim for case in cases(analysis) if asked is None or (case.path, case.range.line) in wanted]
        found, written = coverage_by(analysis, chosen), first_productions(analysis.document)
        rules: list[object] = [
            {"range": buffer.units.to_client(written[rule].range), "tests": uses} for rule, uses in found.uses.items()
        ]
        return questions.coverage_answer(analysis.document, question.name, found), rules

    answer, rules = await question.search(measure)
    return question.reply(answer, rules=rules)


async def _diff(question: _Question) -> object:
    own = question.findings.buffer.uri
    uri, text = _option(question.options, "old", str) or own, _option(question.options, "oldText", str)
    if text is None and uri != own and (other := question.server.sessions.get(uri)):
        text = other.buffer.text
    path, name = path_of(uri), _name_of(uri)
    if text is None and not (path and os.path.isfile(path)):
        raise _failure(f"there is no saved file {name} to compare with")
    name = f"the old {name}" if name == question.name else name
    request = Request(path or "", source=None if text is None else Source(name, text.removeprefix("\ufeff")))

    def answer(analysis: Analysis) -> Answer:
        return questions.diff_answer(load(request).document, name, analysis, question.name)

    return question.reply(await question.search(answer))


async def _add_covering_tests(question: _Question) -> object:
    rewrite, (claims, _), found = await question.search(lambda a: (covering(a), missing_tests(a), coverage(a)))
    buffer = question.findings.buffer
    if claims:
        if question.session.buffer is not buffer:
            raise _failure("the grammar was edited during the search, so no test was added")
        edits = buffer.text_edits(rewrite.edits)
        edit = types.WorkspaceEdit({buffer.uri: edits})
        if question.server.client_can("workspace.workspace_edit.document_changes"):
            document = types.OptionalVersionedTextDocumentIdentifier(buffer.uri, buffer.version)
            edit = types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(document, edits)])
        result = await question.server.workspace_apply_edit_async(types.ApplyWorkspaceEditParams(edit, "Add tests"))
        if not result.applied:
            raise _failure(f"the editor did not add the tests: {result.failure_reason or 'it gave no reason'}")
    outcome = f"added {counted(len(claims), 'test')}" if claims else f"no test was added: {found.conclusion}"
    return question.reply(Answer("; ".join([outcome, *rewrite.losses])))


Answerer = Callable[[_Question], Awaitable[object]]

COMMANDS: Mapping[str, tuple[str, Answerer]] = {
    "cfgls.generate": ("Generate sentences", _generate),
    "cfgls.ambiguity": ("Search for ambiguity", _ambiguity),
    "cfgls.coverage": ("Measure rule coverage", _coverage),
    "cfgls.addCoveringTests": ("Add tests for the untested rules", _add_covering_tests),
    "cfgls.diff": ("Compare with the saved language", _diff),
    "cfgls.determinism": ("Check LL(1), SLR(1) and LALR(1)", _determinism),
}


def source_actions(uri: str) -> list[types.CodeAction]:
    """The commands, for an editor that has no other way to list them."""
    return [
        types.CodeAction(
            title, types.CodeActionKind.Source, command=types.Command(title, name, arguments=[{"uri": uri}])
        )
        for name, (title, _) in COMMANDS.items()
    ]


def register(server: Server) -> None:
    latest: list[str] = []

    def note_latest(session: Session) -> None:
        if session.findings:
            latest[:] = [session.buffer.uri]

    async def ask(answerer: Answerer, arguments: Sequence[Any], work: Work) -> object:
        options = arguments[0] if arguments else {}
        options = {"uri": options} if isinstance(options, str) else options
        if not isinstance(options, dict):
            raise JsonRpcInvalidParams('the argument must be an object, such as {"uri": "file:///…"}')
        # Some editors run a command without arguments.
        uri = _option(options, "uri", str) or "".join(latest)
        session = server.grammar_for(uri)
        findings = await session.checked() if session else None
        if not session or not findings:
            raise _failure(f"{_name_of(uri)} is not an open grammar" if uri else "no grammar is open")
        return await answerer(_Question(server, session, findings, options, work))

    server.listeners.append(note_latest)
    for command, (title, answerer) in COMMANDS.items():
        add_long_command(server, command, title, partial(ask, answerer))
