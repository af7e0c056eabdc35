"""What the server says of a design as it stands."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from .types import Diagnostic

_URGENCY = {"error": 0, "warning": 1}


@dataclass(frozen=True)
class Verdict:
    """The state of a document at one revision."""

    revision: int
    summary: str
    """One line for a status bar."""
    dof: int | None
    """The degrees of freedom. None if there is no analysis, and then `summary` says why."""
    diagnostics: tuple[Diagnostic, ...]
    """All of them, errors first."""


def worst_first(diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
    return tuple(sorted(diagnostics, key=lambda found: (_URGENCY.get(found["severity"], len(_URGENCY)), found["id"])))
