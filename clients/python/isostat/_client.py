"""Reaching a server, and opening designs on it."""

from __future__ import annotations

import os
import uuid
from collections.abc import Callable, Sequence
from typing import cast

from . import _transport
from ._document import Document
from ._link import Link, source_params
from ._session import Session
from ._sketch_document import SketchDocument, sketch_params
from ._sketch_link import SketchLink
from ._verdict import Verdict
from .types import Design, File, Report, Sketch, SketchReport


def spawn(program: str | os.PathLike[str] | None = None, *, flags: Sequence[str] = ()) -> Client:
    """Starts a server of this client's own, and starts it again should it crash.

    `program` defaults to the one that `ISOSTAT` names, then the one installed with this package, then the one on
    `PATH`. `flags` go to `isostat serve`.
    """
    command = [os.fspath(program or _transport.find_server()), "serve", "--stdio", *flags]
    return Client(Session(lambda: _transport.child(command), token=None, patience=0))


def connect(host: str = "127.0.0.1", port: int = 7460, *, token: str | None = None, patience: float = 30) -> Client:
    """Connects to `isostat serve --tcp`. A lost connection is tried again for `patience` seconds."""
    return Client(Session(lambda: _transport.tcp(host, port), token, patience))


class Client:
    """A connection to a server, safe to use from any thread. Get one from `spawn` or `connect`.

    `on_verdict` callbacks run one at a time on a thread of the client's, and may call the client. Verdicts that are
    out of date before their turn are skipped.
    """

    def __init__(self, session: Session) -> None:
        self._session = session

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def open(
        self,
        source: Design | File,
        *,
        uri: str | None = None,
        shared: bool = False,
        on_verdict: Callable[[Verdict], None] | None = None,
    ) -> Document:
        """Opens a design. If it is `shared`, other clients can join it by its `uri`."""
        link = Link(self._session, uri or uuid.uuid4().urn, shared=shared, on_verdict=on_verdict)
        link.start(source)
        return Document(link)

    def join(self, uri: str, *, watch: bool = False, on_verdict: Callable[[Verdict], None] | None = None) -> Document:
        """Joins a document that another client opened as shared.

        With `watch` it only reads, keeps nothing open, and follows the `uri` when that is closed and shared again.
        """
        link = Link(self._session, uri, shared=not watch, on_verdict=on_verdict)
        link.start(None, watch=watch)
        return Document(link)

    def check(self, source: Design | File) -> Report:
        """The report on a design, with no document kept."""
        params = source_params(source)
        return cast(Report, self._session.run(lambda connection: connection.call("design/check", params)))

    def open_sketch(
        self,
        source: Sketch | File,
        *,
        only: str | None = None,
        uri: str | None = None,
        shared: bool = False,
        on_verdict: Callable[[Verdict], None] | None = None,
    ) -> SketchDocument:
        """Opens a sketch. `only` names it, if a file has several."""
        link = SketchLink(self._session, uri or uuid.uuid4().urn, shared=shared, on_verdict=on_verdict, only=only)
        link.start(cast("Design | File", source))
        return SketchDocument(link)

    def join_sketch(
        self, uri: str, *, watch: bool = False, on_verdict: Callable[[Verdict], None] | None = None
    ) -> SketchDocument:
        """Joins a sketch that another client opened as shared. `watch` is as for `join`."""
        link = SketchLink(self._session, uri, shared=not watch, on_verdict=on_verdict, only=None)
        link.start(None, watch=watch)
        return SketchDocument(link)

    def check_sketch(self, source: Sketch | File, *, only: str | None = None) -> SketchReport:
        """The report on a sketch, with no document kept."""
        params = {**sketch_params(source), "only": only}
        return cast(SketchReport, self._session.run(lambda connection: connection.call("sketch/check", params)))

    def close(self) -> None:
        """Ends the connection, and the server if this client started it."""
        self._session.close()
