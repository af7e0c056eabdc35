"""A server on its standard streams. A full client's threads would add to every ping, and so flatter the ratios."""

from __future__ import annotations

import json
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import Timer
from time import perf_counter
from typing import IO, Any

from .bench import PATIENCE_SECONDS
from .families import Json
from .figures import proc_field


@dataclass
class Timings:
    """Seconds, for each edit: to its reply, to its pushed diagnostics, and for a ping just before it."""

    replies: list[float] = field(default_factory=list)
    pushes: list[float] = field(default_factory=list)
    pings: list[float] = field(default_factory=list)


@dataclass
class Wire:
    pid: int
    to_server: IO[bytes]
    from_server: IO[bytes]
    last_id: int = 0
    #: The newest push for each document.
    pushed: dict[str, Json] = field(default_factory=dict)

    def send(self, method: str, **params: Any) -> int:
        self.last_id += 1
        body = json.dumps({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}).encode()
        self.to_server.write(f"Content-Length: {len(body)}\r\n\r\n".encode() + body)
        self.to_server.flush()
        return self.last_id

    def receive(self) -> Json:
        header = self.from_server.readline()
        if not header:
            raise EOFError(f"the server ended, or was stopped after {PATIENCE_SECONDS} s")
        self.from_server.readline()
        message: Json = json.loads(self.from_server.read(int(header.removeprefix(b"Content-Length:"))))
        if "error" in message:
            raise RuntimeError(message["error"]["message"])
        if message.get("method") == "design/diagnostics":
            self.pushed[message["params"]["uri"]] = message["params"]
        return message

    def call(self, method: str, **params: Any) -> Any:
        request = self.send(method, **params)
        while (message := self.receive()).get("id") != request:
            pass
        return message["result"]

    def await_push(self, uri: str, revision: int) -> None:
        while uri not in self.pushed or self.pushed[uri]["revision"] < revision:
            self.receive()

    def open(self, uri: str, design: Json) -> None:
        self.await_push(uri, self.call("design/open", uri=uri, design=design)["revision"])

    def time_edit(self, timings: Timings, method: str, uri: str, **params: Any) -> None:
        before = perf_counter()
        self.call("server/ping")
        start = perf_counter()
        revision = self.call(method, uri=uri, **params)["revision"]
        replied = perf_counter()
        self.await_push(uri, revision)
        timings.pushes.append(perf_counter() - start)
        timings.replies.append(replied - start)
        timings.pings.append(start - before)

    def peak_memory(self) -> int | None:
        """In bytes. Only Linux tells."""
        peak = proc_field(f"{self.pid}/status", "VmHWM")
        return int(peak.split()[0]) * 1024 if peak else None


@contextmanager
def serve(binary: str) -> Iterator[Wire]:
    with subprocess.Popen([binary, "serve", "--stdio"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdin is not None
        assert process.stdout is not None
        watchdog = Timer(PATIENCE_SECONDS, process.kill)
        watchdog.start()
        try:
            wire = Wire(process.pid, process.stdin, process.stdout)
            wire.call("initialize", capabilities={})
            yield wire
        finally:
            watchdog.cancel()
            process.kill()
