from lsprotocol import types

from cfgls.lsp.buffers import Buffer
from cfgls.lsp.server import Server
from cfgls.views import markdown
from cfgls_lang.editor.hover import hover
from cfgls_lang.editor.mentions import Cursor
from cfgls_lang.outcomes import Watch


def _shows_pictures(client: types.ClientCapabilities) -> bool:
    """LSP has no capability for images. This is how VS Code and its relatives describe their Markdown."""
    parser = client.general.markdown if client.general else None
    return parser is not None and (parser.parser, parser.version) == ("marked", "1.1.0")


def register(server: Server) -> None:
    def answer(cursor: Cursor, buffer: Buffer, watch: Watch) -> types.Hover | None:
        found = hover(cursor, watch)
        if not found:
            return None
        contents = types.MarkupContent(
            types.MarkupKind.Markdown, markdown.render(found, _shows_pictures(server.client_capabilities))
        )
        return types.Hover(contents, buffer.units.to_client(found.range))

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def on_hover(params: types.HoverParams) -> types.Hover | None:
        return await server.at_cursor(params.text_document.uri, params.position, answer, at_once=True)
