"""Asks the client for the unsaved text of sentence files, which it would otherwise not send."""

import re
from pathlib import PurePath

from lsprotocol import types

from cfgls.lsp.server import Server
from cfgls.lsp.sessions import Session

# Each method, the client capability that lets it be registered, and its options.
_METHODS: dict[str, tuple[str, dict[str, object]]] = {
    types.TEXT_DOCUMENT_DID_CHANGE: ("synchronization", {"syncKind": types.TextDocumentSyncKind.Incremental}),
    types.TEXT_DOCUMENT_DID_CLOSE: ("synchronization", {}),
    types.TEXT_DOCUMENT_DID_OPEN: ("synchronization", {}),
    types.TEXT_DOCUMENT_HOVER: ("hover", {}),
    types.TEXT_DOCUMENT_DEFINITION: ("definition", {}),
    types.TEXT_DOCUMENT_COMPLETION: ("completion", {"triggerCharacters": [" "]}),
    types.TEXT_DOCUMENT_INLAY_HINT: ("inlay_hint", {}),
}


def register(server: Server) -> None:
    registered: set[str] = set()

    def ask_for_new_files(session: Session) -> None:
        for file in session.findings.analysis.sentence_files.values() if session.findings else ():
            if file.error or file.path in registered or server.uri_of(file.path) in server.sessions:
                continue
            registered.add(file.path)
            pattern = re.sub(r"[\[\]*?{}]", "?", PurePath(file.path).as_posix())
            selector = {"documentSelector": [{"scheme": "file", "pattern": pattern}]}
            registrations = [
                types.Registration(f"{method} {file.path}", method, selector | options)
                for method, (capability, options) in _METHODS.items()
                if server.client_can(f"text_document.{capability}.dynamic_registration")
            ]
            if registrations:
                server.client_register_capability(types.RegistrationParams(registrations))

    server.listeners.append(ask_for_new_files)
