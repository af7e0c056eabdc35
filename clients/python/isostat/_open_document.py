"""What an open design and an open sketch have in common."""

from __future__ import annotations

from typing import TypeVar

from ._link import Link
from ._verdict import Verdict

_Self = TypeVar("_Self", bound="OpenDocument")


class OpenDocument:
    def __init__(self, link: Link) -> None:
        self._link = link

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def uri(self) -> str:
        """Its name on the server."""
        return self._link.uri

    @property
    def revision(self) -> int:
        """Rises by 1 with each call that edits it."""
        return self._link.revision

    @property
    def verdict(self) -> Verdict | None:
        """The latest verdict, which may be of an earlier revision. None before the first."""
        return self._link.verdict()

    def wait(self, timeout: float | None = None) -> Verdict:
        """The verdict on the edits so far. Raises `TimeoutError` after `timeout` seconds."""
        return self._link.wait(timeout)

    def close(self) -> None:
        """Leaves the document, which ends when its last client leaves."""
        self._link.close()
