"""The editor's settings. They are defaults: a settings file and the grammar's own directives are stronger."""

from collections.abc import Mapping
from typing import Any

from lsprotocol import types

from cfgls.lsp.server import Server
from cfgls_lang.checks import level_choice
from cfgls_lang.settings import BadSetting, Choice, setting

_KEYS = ("parser", "budget")


def register(server: Server) -> None:
    def apply(sent: Any) -> None:
        own = sent.get("cfgls", sent) if isinstance(sent, Mapping) else None
        if not isinstance(own, Mapping):
            return
        choices: list[Choice] = []
        levels = own.get("levels")
        pairs = [(key, own.get(key)) for key in _KEYS] + list(levels.items() if isinstance(levels, Mapping) else ())
        for key, value in pairs:
            choose = setting if key in _KEYS else level_choice
            try:
                choices += [] if value is None else [choose(key, str(value))]
            except BadSetting as error:
                server.complain(f"in the editor's cfgls settings, {error}")
        server.defaults = tuple(choices)
        server.shows_inlay_hints = own.get("inlayHints") is not False
        for session in server.sessions.values():
            session.restart(0)

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        apply(params.initialization_options)

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def did_change(params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, Mapping):
            apply(params.settings)
        elif server.client_can("workspace.configuration"):
            # Such a client only says that something changed.
            asked = types.ConfigurationParams([types.ConfigurationItem(section="cfgls")])
            server.workspace_configuration(asked, lambda answers: apply(answers[0] if answers else None))
