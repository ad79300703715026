"""Counts and lists as they stand in a sentence."""

from collections.abc import Sequence
from datetime import datetime


def count(number: int, one: str, many: str | None = None) -> str:
    """1 tie, 1,200 ties, 3 people."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def listing(items: Sequence[str], most: int = 3, *, total: int = 0, word: str = "and") -> str:
    """ana, ben and 4 more. `total` counts the whole list when `items` are only its first few."""
    shown = list(items[:most])
    if rest := max(total, len(items)) - len(shown):
        shown.append(f"{rest:,} more")
    return f" {word} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def day(time: datetime) -> str:
    return f"{time.day} {time:%B %Y}"
