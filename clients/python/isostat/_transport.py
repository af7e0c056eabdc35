"""Byte streams to a server: a child process's pipes, or a socket."""

from __future__ import annotations

import os
import shutil
import socket
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import IO

from ._errors import ConnectionLost, ServerNotFound

_PROGRAM = "isostat.exe" if sys.platform == "win32" else "isostat"
_CONNECT_SECONDS = 5
# With these a peer that vanished without a word is noticed in a minute, not in hours.
_KEEPALIVE = {"TCP_KEEPIDLE": 30, "TCP_KEEPINTVL": 10, "TCP_KEEPCNT": 3}


@dataclass(frozen=True)
class Transport:
    reader: IO[bytes]
    writer: IO[bytes]
    hang_up: Callable[[], None]
    """Ends the stream from any thread, which wakes whoever is blocked on it."""


def find_server() -> str:
    """The program that `ISOSTAT` names, else the one installed with this package, else the one on `PATH`."""
    if named := os.environ.get("ISOSTAT"):
        return named
    candidates = [Path(__file__).parents[1] / "bin" / _PROGRAM]  # where `pip install --target` puts it
    with suppress(metadata.PackageNotFoundError):
        candidates += [Path(entry.locate()) for entry in metadata.files("isostat") or () if entry.name == _PROGRAM]
    found = next((str(path) for path in candidates if path.is_file()), None) or shutil.which(_PROGRAM)
    if found is None:
        raise ServerNotFound("the isostat program was not found: install it, or set ISOSTAT to its path")
    return found


def child(command: Sequence[str]) -> Transport:
    """Starts a server of our own."""
    no_console = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    try:
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, creationflags=no_console)
    except OSError as error:
        raise ServerNotFound(f"cannot run {command[0]}: {error.strerror}") from error
    assert process.stdin and process.stdout

    def hang_up() -> None:
        process.kill()  # it stores nothing, so there is nothing to wait for
        process.wait()

    return Transport(process.stdout, process.stdin, hang_up)


def tcp(host: str, port: int) -> Transport:
    """Connects to a running server."""
    try:
        stream = socket.create_connection((host, port), _CONNECT_SECONDS)
    except OSError as error:
        raise ConnectionLost(f"cannot connect to {host}:{port}: {error.strerror or error}") from error
    stream.settimeout(None)
    stream.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    stream.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    for option, value in _KEEPALIVE.items():
        with suppress(AttributeError, OSError):
            stream.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)

    def hang_up() -> None:
        with suppress(OSError):
            stream.shutdown(socket.SHUT_RDWR)
        stream.close()

    return Transport(stream.makefile("rb"), stream.makefile("wb"), hang_up)
