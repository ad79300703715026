"""How long steps tell whoever is waiting, without knowing about terminals."""

from typing import Protocol


class Progress(Protocol):
    def __call__(self, step: str, fraction: float | None = None) -> None:
        """Name the step under way and, if known, how much of it is done."""


def silent(step: str, fraction: float | None = None) -> None:
    """Tell nobody."""
