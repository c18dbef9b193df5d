"""The editor's web server. It listens on loopback, and answers only its own page.

Every request must carry the token and name this server as its Host. A request from a page must come from
this server's own Origin.
"""

import asyncio
import json
import secrets
import shutil
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any
from urllib.parse import quote

from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets
from tornado.web import Application, HTTPError, RequestHandler, stream_request_body
from tornado.websocket import WebSocketClosedError, WebSocketHandler

from kayak_mdo.core.errors import InputError
from kayak_mdo.editor.session import Session
from kayak_mdo.editor.workspace import Workspace, file_stem
from kayak_mdo.formats.files import MEGABYTE
from kayak_mdo.formats.hulls import size_limit

_PAGE = Path(__file__).with_name("page")
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_MOST_REQUEST_BYTES = 20_000
_MOST_UPLOADS = 20
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Server:
    """Serves one `Session` to any number of pages, which all show the same design."""

    def __init__(self, workspace: Workspace, own_case: Path | None = None, port: int = 0) -> None:
        try:
            self._sockets = bind_sockets(port, "127.0.0.1")
        except OSError as error:
            raise InputError(
                f"Cannot listen on port {port}: {error.strerror}. Pass another --port."
            ) from None
        self.port: int = self._sockets[0].getsockname()[1]
        self.token = secrets.token_hex(16)
        self.pages: set[WebSocketHandler] = set()
        self.session = Session(workspace, own_case, self._send)
        self._loop: asyncio.AbstractEventLoop | None = None
        self._ended = asyncio.Event()

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.port}/?token={self.token}"

    async def serve(self, when_ready: Callable[[], None]) -> None:
        """Serve until `end` is called, or the task is cancelled."""
        self._loop = asyncio.get_running_loop()
        routes: Any = [
            (r"/", _Index),
            (r"/\w+/socket", _Socket),
            (r"/\w+/upload", _Upload),
            (r"/\w+/download", _Download),
            (r"/\w+/((?:[a-z]+/)?[\w-]+\.\w+)", _Asset),
            (r".*", _Guarded),
        ]
        # Nothing is logged, since each path holds the token.
        application = Application(
            routes, server=self, websocket_max_message_size=_MOST_REQUEST_BYTES, log_function=lambda _: None
        )
        listener = HTTPServer(application, max_body_size=_MOST_REQUEST_BYTES)
        listener.add_sockets(self._sockets)
        threading.Thread(target=self.session.run, daemon=True).start()
        when_ready()
        try:
            await self._ended.wait()
        finally:
            self._loop = None
            self.session.inbox.put({"type": "quit"})
            listener.stop()
            for page in list(self.pages):
                page.close()

    def end(self) -> None:
        """Stop serving. Any thread may call this."""
        if self._loop:
            self._loop.call_soon_threadsafe(self._ended.set)

    def _send(self, message: dict[str, Any]) -> None:
        """Send to every page. The caller waits, or its next piece of work would hold the message up."""
        if self._loop is None or not self.pages:
            return
        text, sent = json.dumps(message, allow_nan=False), threading.Event()

        def write() -> None:
            for page in list(self.pages):
                with suppress(WebSocketClosedError):
                    page.write_message(text).add_done_callback(
                        lambda done: done.cancelled() or done.exception()
                    )
            sent.set()

        self._loop.call_soon_threadsafe(write)
        sent.wait(1.0)


class _Guarded(RequestHandler):
    @property
    def server(self) -> Server:
        return self.settings["server"]

    def set_default_headers(self) -> None:
        for name, value in _HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        request, server = self.request, self.server
        host = request.headers.get("Host")
        token = self.get_query_argument("token", "") if request.path == "/" else request.path.split("/")[1]
        if (
            host not in (f"127.0.0.1:{server.port}", f"localhost:{server.port}")
            or request.headers.get("Origin", f"http://{host}") != f"http://{host}"
            or not secrets.compare_digest(token.encode(), server.token.encode())
        ):
            raise HTTPError(403)

    def write_error(self, status_code: int, **details: Any) -> None:
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        said = {403: "Open the whole address that `kayak-mdo edit` printed. It is new at each start."}
        self.finish(said.get(status_code, f"Error {status_code}."))


class _Index(_Guarded):
    def get(self) -> None:
        self.write((_PAGE / "index.html").read_text(encoding="utf-8").replace("TOKEN", self.server.token))


class _Asset(_Guarded):
    def get(self, name: str) -> None:
        file = _PAGE / name
        if file.suffix not in _TYPES or not file.is_file():
            raise HTTPError(404)
        self.set_header("Content-Type", f"{_TYPES[file.suffix]}; charset=utf-8")
        self.write(file.read_bytes())


class _Download(_Guarded):
    def get(self) -> None:
        file = self.server.session.file
        if file is None or not file.is_file():
            raise HTTPError(404)
        self.set_header("Content-Type", "application/octet-stream")
        self.set_header("Content-Disposition", f"attachment; filename*=UTF-8''{quote(file.name)}")
        self.write(file.read_bytes())


@stream_request_body
class _Upload(_Guarded):
    """Writes a dropped file to disk as it arrives. The `first` of a drop clears the one before."""

    _file: IO[bytes] | None = None

    def prepare(self) -> None:
        super().prepare()
        given = Path(self.get_query_argument("name"))
        name = file_stem(given.stem) + (f".{file_stem(given.suffix)}" if given.suffix else "")
        folder, limit = self.server.session.workspace.uploads, size_limit(name)
        size = self.request.headers.get("Content-Length") or self.get_query_argument("size", "")
        if size.isdecimal() and float(size) > limit:
            self._refuse(f"{name} is larger than {limit // MEGABYTE} MB, the limit for this kind of file.")
        elif self.request.method == "POST":
            self._begin(folder, name, limit)

    def get(self) -> None:
        """Says whether a file of this `name` and `size` would be taken."""
        self.set_status(204)

    def _begin(self, folder: Path, name: str, limit: int) -> None:
        if self.get_query_argument("first", ""):
            shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(exist_ok=True)
        if len(list(folder.iterdir())) >= _MOST_UPLOADS:
            self._refuse(f"Drop at most {_MOST_UPLOADS} files at once.")
            return
        self.request.connection.set_max_body_size(limit)  # type: ignore[union-attr]
        self._file = (folder / name).open("wb")

    def _refuse(self, reason: str) -> None:
        self.set_status(413)
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.finish(reason)

    def data_received(self, chunk: bytes) -> None:
        if self._file:
            self._file.write(chunk)

    def post(self) -> None:
        self.on_connection_close()
        self.set_status(204)

    def on_connection_close(self) -> None:
        if self._file:
            self._file.close()


class _Socket(_Guarded, WebSocketHandler):
    def open(self, *_: str, **__: str) -> None:
        self.set_nodelay(True)
        self.server.pages.add(self)
        for message in self.server.session.page_as_it_is():
            self.write_message(json.dumps(message))

    def on_close(self) -> None:
        self.server.pages.discard(self)

    def on_message(self, text: str | bytes) -> None:
        try:
            message = json.loads(text, parse_constant=lambda _: None)
        except (ValueError, RecursionError):
            message = {}
        is_request = isinstance(message, dict) and message.get("type") != "quit"
        self.server.session.inbox.put(message if is_request else {})
