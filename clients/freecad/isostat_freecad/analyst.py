"""Talks to the server on threads of its own, so that the interface never waits for it. Needs no FreeCAD."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

import isostat
from isostat.types import Design

T = TypeVar("T")


@dataclass(frozen=True)
class Analysis:
    design: Design
    outcome: isostat.Verdict | Exception


class Analyst:
    """Keeps one live document equal to the last design that it was given. No method blocks."""

    def __init__(self) -> None:
        self.latest: Analysis | None = None
        self._wanted: Design | None = None
        self._sent: Design | None = None
        self._client: isostat.Client | None = None
        self._document: isostat.Document | None = None
        self._editor = ThreadPoolExecutor(1, "isostat edits")
        self._reader = ThreadPoolExecutor(2, "isostat reads")
        self._closed = threading.Event()

    def analyse(self, design: Design) -> None:
        """In time `latest` is of this design, unless a newer one is given first."""
        self._wanted = design
        self._editor.submit(self._send, design)

    def ask(self, question: Callable[[isostat.Document], T]) -> Future[T]:
        """Asks about the document of the `latest` verdict."""
        document = self._document
        assert document, "there has been no verdict"
        return self._reader.submit(question, document)

    def close(self) -> None:
        self._closed.set()
        if client := self._client:
            client.close()  # which also ends the calls under way
        self._editor.shutdown(wait=False, cancel_futures=True)
        self._reader.shutdown(wait=False, cancel_futures=True)

    def _send(self, design: Design) -> None:
        if design is not self._wanted:
            return
        self._sent = None
        try:
            if self._document:
                self._document.replace(design)
            else:
                self._document = self._connected().open(design, on_verdict=self._on_verdict)
        except Exception as error:
            self.latest = Analysis(design, error)
        else:
            self._sent = design

    def _connected(self) -> isostat.Client:
        self._client = self._client or isostat.spawn()
        if self._closed.is_set():
            self._client.close()
        return self._client

    def _on_verdict(self, verdict: isostat.Verdict) -> None:
        if not self._closed.is_set():
            self._editor.submit(self._publish, verdict)

    def _publish(self, verdict: isostat.Verdict) -> None:
        if self._sent is not None and self._document and verdict.revision == self._document.revision:
            self.latest = Analysis(self._sent, verdict)
