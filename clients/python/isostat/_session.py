"""A connection that is made again when it is lost, and the thread that does what nobody waits for."""

from __future__ import annotations

import logging
import queue
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any, Protocol, TypeVar

from ._connection import Connection
from ._errors import ConnectionLost, Error, Refused
from ._transport import Transport

T = TypeVar("T")

_HANDSHAKE_SECONDS = 20
# A call, or a design, that brings the server down must not do so for ever.
TRIES_OF_A_CALL = 3
_MOST_LOSSES, _IN_SECONDS = 5, 60


class Listener(Protocol):
    """An open document, as its session sees it."""

    def notified(self, method: str, params: Any) -> None: ...
    def interrupted(self) -> None: ...
    def attach(self, connection: Connection) -> None: ...
    def failed(self, error: Error) -> None: ...


class Session:
    def __init__(self, dial: Callable[[], Transport], token: str | None, patience: float) -> None:
        self.listeners: dict[str, Listener] = {}
        self._dial = dial
        self._token = token
        self._patience = patience
        self._closed = threading.Event()
        self._connecting = threading.Lock()
        self._losses: deque[float] = deque(maxlen=_MOST_LOSSES)
        self._chores: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self._connection = self._connect()
        threading.Thread(target=self._do_chores, name="isostat callbacks", daemon=True).start()

    def run(self, action: Callable[[Connection], T]) -> T:
        """Runs `action`, which must be safe to repeat, on a new connection if need be."""
        tries = 0
        while True:
            connection = self._connected()
            try:
                return action(connection)
            except ConnectionLost:
                tries += 1
                if tries == TRIES_OF_A_CALL:
                    raise

    def later(self, chore: Callable[[], None]) -> None:
        self._chores.put(chore)

    @property
    def closed(self) -> bool:
        return self._closed.is_set()

    def close(self) -> None:
        self._closed.set()
        self._chores.put(None)
        with self._connecting:
            self._connection.close()

    def _connected(self) -> Connection:
        deadline, pause = time.monotonic() + self._patience, 0.02
        with self._connecting:
            while not self._closed.is_set():
                if not self._connection.lost:
                    return self._connection
                try:
                    self._connection = self._connect()
                except ConnectionLost:
                    if time.monotonic() >= deadline:
                        raise
                    self._closed.wait(pause)
                    pause = min(2 * pause, 1.0)
        raise Error("the client is closed")

    def _connect(self) -> Connection:
        established = threading.Event()
        connection = Connection(self._dial(), self._notified, lambda: self._lost() if established.is_set() else None)
        options = {} if self._token is None else {"token": self._token}
        try:
            connection.call("initialize", {"capabilities": {}, "initializationOptions": options}, _HANDSHAKE_SECONDS)
            established.set()
            connection.notify("initialized", {})
        except BaseException:
            connection.close()
            raise
        return connection

    def _notified(self, method: str, params: Any) -> None:
        if method.startswith(("design/", "sketch/")) and (listener := self.listeners.get(params["uri"])):
            listener.notified(method, params)

    def _lost(self) -> None:
        for listener in self.listeners.copy().values():
            listener.interrupted()
        self.later(self._recover)

    def _recover(self) -> None:
        """Reopens the documents unasked, for a client that only listens makes no call that would."""
        waiting = list(self.listeners.copy().values())
        try:
            self._losses.append(time.monotonic())
            if len(self._losses) == _MOST_LOSSES and self._losses[-1] - self._losses[0] < _IN_SECONDS:
                raise ConnectionLost("the connection to the server keeps breaking")
            while waiting:
                try:
                    self.run(waiting[-1].attach)
                except Refused as refusal:
                    waiting[-1].failed(refusal)
                waiting.pop()
        except Error as error:
            if not self._closed.is_set():
                for listener in waiting:
                    listener.failed(error)

    def _do_chores(self) -> None:
        while (chore := self._chores.get()) and not self._closed.is_set():
            try:
                chore()
            except Exception:
                logging.getLogger("isostat").exception("a callback failed")
