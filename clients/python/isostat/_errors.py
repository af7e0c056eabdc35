"""What can go wrong."""

from __future__ import annotations

from typing import Any

from .types import Edit

NO_SUCH_DOCUMENT = -32010
ALREADY_OPEN = -32011
PAST_A_LIMIT = -32013


class Error(Exception):
    """The base of this package's errors."""


class ServerNotFound(Error):
    """The `isostat` program is not installed, or cannot be run."""


class ConnectionLost(Error):
    """The server cannot be reached. The next call tries again."""


class Refused(Error):
    """The server refused a call, which changed nothing."""

    def __init__(self, message: str, code: int, data: Any = None) -> None:
        super().__init__(message)
        self.code = code
        self.data = data


class EditsLost(Error):
    """After a crash, acknowledged edits no longer fitted a shared document that others had gone on editing."""

    def __init__(self, message: str, edits: list[Edit]) -> None:
        super().__init__(message)
        self.edits = edits
