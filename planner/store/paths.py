"""Make every database path a plain local path, whatever DuckDB would read into it."""

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from planner.core.errors import InputError


def check_name(path: Path) -> None:
    if not _is_plain(path.name):
        raise InputError(
            f"DuckDB can't open a file named {path.name!r}; give --db a name in UTF-8 "
            "without a backslash."
        )


@contextmanager
def name_for_duckdb(path: Path) -> Iterator[str]:
    """An absolute path, which has no prefix such as `md:` or `:memory:` to take effect.

    DuckDB takes a backslash for a slash and accepts only UTF-8, so it reaches a folder with
    any other name through a link.
    """
    path = path.resolve()
    check_name(path)
    if all(_is_plain(part) for part in path.parent.parts[1:]):
        yield _in_utf8(path)
        return
    with tempfile.TemporaryDirectory() as scratch:
        link = Path(scratch, "folder")
        link.symlink_to(path.parent)
        yield _in_utf8(link / path.name)


def log_of(path: Path) -> Path:
    """Where DuckDB keeps a file's write-ahead log: it takes a `?` to start a query string."""
    before, mark, after = str(path.resolve()).partition("?")
    return Path(f"{before}.wal{mark}{after}")


@contextmanager
def room_for_log(path: Path) -> Iterator[None]:
    """Provide the log's folder, which isn't the file's own when a folder's name has a `?`."""
    borrowed = [place for place in log_of(path).parents if place not in path.resolve().parents]
    log_of(path).parent.mkdir(parents=True, exist_ok=True)
    try:
        yield
    finally:
        with suppress(OSError):  # it still holds a log
            for place in borrowed:
                place.rmdir()


def _in_utf8(path: Path | str) -> str:
    """DuckDB names files in UTF-8, whatever the locale that Python decoded them in."""
    return os.fsencode(path).decode(errors="surrogateescape")


def _is_plain(name: str) -> bool:
    return not re.search(r"[\\\ud800-\udfff]", _in_utf8(name))
