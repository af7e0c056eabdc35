"""Keeps one document open on whichever connection is current, and takes in what the server pushes about it."""

from __future__ import annotations

import copy
import threading
import time
import uuid
from collections.abc import Callable, Mapping
from concurrent import futures
from contextlib import suppress
from typing import Any

from ._connection import Connection
from ._errors import ALREADY_OPEN, NO_SUCH_DOCUMENT, ConnectionLost, EditsLost, Error, Refused
from ._replica import Change, Replica
from ._session import TRIES_OF_A_CALL, Session
from ._verdict import Verdict, worst_first
from .types import Design, DesignChanged, DesignDiagnostics, Diagnostic, File

_REJOIN_SECONDS = 0.5


def source_params(source: Design | File) -> dict[str, object]:
    return {"file" if "name" in source else "design": source}


class Link:
    def __init__(
        self, session: Session, uri: str, *, shared: bool, on_verdict: Callable[[Verdict], None] | None
    ) -> None:
        self.uri = uri
        self._session = session
        self._on_verdict = on_verdict
        self._author = uuid.uuid4().hex
        self._sequence = 0

        # Edits go one at a time: were two sent again out of order, the earlier would pass for applied.
        self._editing = threading.RLock()
        self._connection: Connection | None = None
        self._opened = self._closed = self._watching = False
        self._lost_edits: EditsLost | None = None

        # Guards the rest, which the reading thread writes. Never held while waiting for the server.
        self._state = threading.Condition()
        self._replica = Replica(shared=shared)
        self._early: list[DesignChanged | None] | None = None
        self._diagnostics: dict[str, Diagnostic] = {}
        self._push: DesignDiagnostics | None = None
        self._verdict: Verdict | None = None
        self._announced: Verdict | None = None
        self._reopening: futures.Future[None] | None = None
        self._rejoining: threading.Timer | None = None

    def start(self, source: Design | File | None, *, watch: bool = False) -> None:
        """Opens the document from `source`, or joins it if there is none."""
        self._watching = watch
        if self._session.listeners.setdefault(self.uri, self) is not self:
            raise Refused(f"{self.uri!r} is open already", ALREADY_OPEN)

        def begin(connection: Connection) -> None:
            with self._editing:
                self._expect_design()
                if source is None:
                    self._join(connection)
                else:
                    self._call(connection, "open", **source_params(source), shared=self._replica.shared)
                    self._take_design(self._call(connection, "export"))
                self._connection, self._opened = connection, True

        try:
            self._session.run(begin)
        except BaseException:
            del self._session.listeners[self.uri]
            raise

    def close(self) -> None:
        with self._editing:
            if self._closed:
                return
            self._closed = True
            if self._connection:
                with suppress(ConnectionLost):
                    self._call(self._connection, "close")
            del self._session.listeners[self.uri]
        with self._state:
            self._state.notify_all()

    def read(self, method: str, params: Mapping[str, object]) -> Any:
        return self._session.run(lambda connection: self._call(self._ready(connection), method, **params))

    def edit(self, method: str, params: Mapping[str, object]) -> Any:
        with self._editing:
            self._sequence += 1
            return self.read(method, {**params, "stamp": {"author": self._author, "sequence": self._sequence}})

    @property
    def revision(self) -> int:
        return self._replica.revision

    def design(self) -> Design:
        with self._state:
            design = self._replica.design()
        return copy.deepcopy(design)

    def verdict(self) -> Verdict | None:
        with self._state:
            if self._verdict is None and (push := self._push):
                diagnostics = worst_first(self._diagnostics.values())
                self._verdict = Verdict(push["revision"], push["summary"], push["dof"], diagnostics)
            return self._verdict

    def wait(self, timeout: float | None) -> Verdict:
        deadline = None if timeout is None else time.monotonic() + timeout

        def time_left() -> float | None:
            return None if deadline is None else deadline - time.monotonic()

        for _ in range(TRIES_OF_A_CALL):
            if self._connection and self._connection.lost and not self._closed:
                reopening = self._reopen_aside()
                if not futures.wait([reopening], time_left()).done:
                    raise TimeoutError(f"the server was away for more than {timeout} seconds")
                reopening.result()
            with self._state:
                if self._closed:
                    raise Error(f"{self.uri!r} is closed")
                connection, wanted = self._connection, self.revision
                while connection and not connection.lost and not self._closed:
                    self._tell_of_lost_edits()
                    if self._replica.ended:
                        raise Refused(f"{self.uri!r} is no longer shared", NO_SUCH_DOCUMENT)
                    wanted = min(wanted, self.revision)  # a watched document may have begun anew
                    if self._push and self._push["revision"] >= wanted and (verdict := self.verdict()):
                        return verdict
                    if not self._state.wait(time_left()):
                        raise TimeoutError(f"the analysis took more than {timeout} seconds")
        raise ConnectionLost("the connection was lost before the analysis was done")

    def notified(self, method: str, params: Any) -> None:
        with self._state:
            if method == "design/changed":
                self._follow(params)
            elif method == "design/closed":
                self._follow(None)
                self._suspend(f"{self.uri!r} is no longer shared")
                self._state.notify_all()
            elif method == "design/diagnostics":
                for id in params["removed"]:
                    self._diagnostics.pop(id, None)
                self._diagnostics.update((added["id"], added) for added in params["added"])
                self._push, self._verdict = params, None
                self._state.notify_all()
                self._announce_later()

    def interrupted(self) -> None:
        with self._state:
            self._state.notify_all()

    def failed(self, error: Error) -> None:
        with self._state:
            if self._connection and self._connection.lost:
                self._suspend(str(error))
                if self._watching and isinstance(error, Refused) and not self._rejoining and not self._closed:
                    self._rejoining = threading.Timer(_REJOIN_SECONDS, self._rejoin)
                    self._rejoining.daemon = True
                    self._rejoining.start()

    def attach(self, connection: Connection) -> None:
        with self._editing:
            if self._opened and not self._closed and connection is not self._connection:
                if connection.lost:
                    raise ConnectionLost("the connection to the server was lost")
                self._reopen(connection)
                self._resend(connection)
                self._connection = connection

    def _follow(self, changed: DesignChanged | None) -> None:
        if self._early is None:
            self._replica.follow(changed)
        else:
            self._early.append(changed)

    def _suspend(self, cause: str) -> None:
        verdict = Verdict(self.revision, f"Not analysed: {cause}", None, ())
        if verdict != self._verdict:
            self._push, self._verdict = None, verdict
            self._announce_later()

    def _join(self, connection: Connection) -> None:
        # A server of release 0.1 refuses the key, even when it is false.
        self._take_design(self._call(connection, "join", **({"watch": True} if self._watching else {})))

    def _rejoin(self) -> None:
        """After a crash a watcher has to wait for another client to share the document again."""
        self._rejoining = None
        try:
            self._session.run(self.attach)
        except Error as error:
            if not self._session.closed:
                self.failed(error)

    def _ready(self, connection: Connection) -> Connection:
        with self._editing:
            if self._closed:
                raise Error(f"{self.uri!r} is closed")
            self.attach(connection)
            self._tell_of_lost_edits()
        return connection

    def _tell_of_lost_edits(self) -> None:
        with self._state:
            lost, self._lost_edits = self._lost_edits, None
        if lost:
            raise lost

    def _reopen_aside(self) -> futures.Future[None]:
        """Reopens the document on a thread of its own, which goes on when the caller's time is up."""

        def reopen(outcome: futures.Future[None]) -> None:
            try:
                outcome.set_result(self._session.run(self.attach))
            except Exception as error:
                outcome.set_exception(error)

        with self._state:
            if self._reopening is None or self._reopening.done():
                self._reopening = futures.Future()
                threading.Thread(target=reopen, args=[self._reopening], name="isostat reopener", daemon=True).start()
            return self._reopening

    def _reopen(self, connection: Connection) -> None:
        with self._state:
            replica = self._replica
            held = {"design": replica.design(), "revision": replica.revision, "stamps": dict(replica.stamps)}
        self._expect_design()
        if self._watching:
            return self._join(connection)
        while True:
            if self._call_unless(ALREADY_OPEN, connection, "open", **held, shared=replica.shared):
                return self._take_design(held)
            # It may end between the two calls, when the server notices that its last client is gone.
            if joined := self._call_unless(NO_SUCH_DOCUMENT, connection, "join"):
                return self._take_design(joined)

    def _resend(self, connection: Connection) -> None:
        with self._state:
            history = list(self._replica.history.values())
            if self._replica.forgotten.pop(self._author, 0) > self._applied(self._author):
                self._lose(None, "it was reopened from a copy older than this client remembers")
        for change in history:
            applied, ours = self._applied(change.author), change.author == self._author
            # Another's change is left to its author if we missed the one before it.
            if change.sequence > applied and (ours or change.after <= applied):
                self._resend_change(connection, change)

    def _resend_change(self, connection: Connection, change: Change) -> None:
        stamp = {"author": change.author, "sequence": change.sequence}
        try:
            if change.design is None:
                self._call(connection, "edit", edits=change.edits, stamp=stamp)
            else:
                self._call(connection, "replace", design=change.design, stamp=stamp)
        except Refused as refusal:
            with self._state:
                self._replica.history.pop((change.author, change.sequence), None)
            if change.author == self._author:
                self._lose(change, str(refusal))

    def _applied(self, author: str) -> int:
        return self._replica.stamps.get(author, 0)

    def _lose(self, change: Change | None, cause: str) -> None:
        self._lost_edits = self._lost_edits or EditsLost(f"edits to {self.uri!r} were lost in a crash: {cause}", [])
        self._lost_edits.edits += change.edits if change else []

    def _expect_design(self) -> None:
        """Changes may be read before the caller has the reply that they follow, so they are held back."""
        with self._state:
            self.verdict()  # the last one stands until the new connection gives one
            self._early, self._diagnostics, self._push = [], {}, None

    def _take_design(self, reply: Mapping[str, Any]) -> None:
        with self._state:
            self._replica.reset(reply["design"], reply["revision"], reply.get("stamps", {}))
            early, self._early = self._early or [], None
            for changed in early:
                self._replica.follow(changed)

    def _call(self, connection: Connection, method: str, /, **params: object) -> Any:
        return connection.call(f"design/{method}", {"uri": self.uri, **params})

    def _call_unless(self, code: int, connection: Connection, method: str, /, **params: object) -> Any:
        try:
            return self._call(connection, method, **params)
        except Refused as refusal:
            if refusal.code != code:
                raise
            return None

    def _announce_later(self) -> None:
        if self._on_verdict:
            self._session.later(self._announce)

    def _announce(self) -> None:
        with self._editing:  # so that the first call follows the design's arrival
            verdict = self.verdict()
        if self._on_verdict and verdict and verdict is not self._announced and not self._closed:
            self._announced = verdict
            self._on_verdict(verdict)
