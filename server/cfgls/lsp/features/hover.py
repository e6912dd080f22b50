from lsprotocol import types

from cfgls.lsp.buffers import Buffer
from cfgls.lsp.server import Server
from cfgls.views import markdown
from cfgls_lang.editor.hover import hover
from cfgls_lang.editor.mentions import Cursor
from cfgls_lang.outcomes import Watch


def register(server: Server) -> None:
    def answer(cursor: Cursor, buffer: Buffer, watch: Watch) -> types.Hover | None:
        found = hover(cursor, watch)
        if not found:
            return None
        contents = types.MarkupContent(types.MarkupKind.Markdown, markdown.render(found))
        return types.Hover(contents, buffer.units.to_client(found.range))

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def on_hover(params: types.HoverParams) -> types.Hover | None:
        return await server.at_cursor(params.text_document.uri, params.position, answer, at_once=True)
