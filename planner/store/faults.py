"""Say what went wrong with a database file, and what to do about it."""

import ctypes
import locale
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb
import polars as pl

from planner.core.errors import InputError

# DuckDB gives most faults of a file one class, so only their words tell them apart.
_HELD = re.compile("Could not set lock|Unique file handle conflict|File is already open in")
_SHARING_VIOLATION = 32  # Windows' code for a held file
_FOREIGN = re.compile("not a valid DuckDB database|encrypted database")
_NEWER = re.compile("newer version of DuckDB|database file with version number")
_DAMAGED = re.compile("[Cc]orrupt|Could not read enough bytes|WAL|Serialization Error")
_SYSTEM = re.compile(
    "No space left on device|File too large|Disk quota exceeded|Permission denied"
    "|Read-only file system|File name too long|Input/output error"
)


class DamageError(Exception):
    """DuckDB reads the file, but the tables don't hold what we put there."""


_DAMAGE_ERRORS = (
    DamageError,
    duckdb.BinderException,
    duckdb.CatalogException,
    duckdb.SerializationException,
)


@contextmanager
def explained(path: Path, action: str) -> Iterator[None]:
    """Turn any fault in trying to `action` the file into one message."""
    try:
        yield
    except OSError as error:
        raise _refused(path, action, error.strerror or str(error)) from error
    except (duckdb.Error, pl.exceptions.ComputeError, DamageError) as error:
        raise _explanation(path, action, error) from error
    except RuntimeError as error:
        if str(error) == "Query interrupted":  # DuckDB's account of Ctrl-C
            raise KeyboardInterrupt from error
        raise


def is_held(error: Exception) -> bool:
    """On Windows, DuckDB may only pass on the system's words, which are in the user's language."""
    words, in_local_words = str(error), getattr(ctypes, "FormatError", None)
    if in_local_words and in_local_words(_SHARING_VIOLATION).strip(" .\r\n") in words:
        return True
    return bool(_HELD.search(words))


@contextmanager
def decoding_errors() -> Iterator[None]:
    """DuckDB may quote Windows in the local code page, and then can't decode its own error."""
    try:
        yield
    except UnicodeDecodeError as error:
        words = bytes(error.object).decode(locale.getencoding(), errors="replace")
        raise duckdb.IOException(words) from error


def check_writable(path: Path) -> None:
    """DuckDB writes to the file, and to a log in the file's folder.

    A folder's mode says nothing: Windows marks Documents read-only, and writes to it all the same.
    """
    for place in (path, path.resolve().parent):
        is_marked = place.is_file() and not place.stat().st_mode & 0o222
        if is_marked or (place.exists() and not os.access(place, os.W_OK)):
            raise InputError(
                f"{place} is read-only, so nothing was stored; allow writing to it, or copy the "
                "database elsewhere and name the copy with --db."
            )


def not_ours(path: Path) -> InputError:
    return InputError(
        f"{path} is not a planner database, and was left as it is; give --db the path of one, "
        "or a file name that is not yet in use."
    )


def _explanation(path: Path, action: str, error: Exception) -> InputError:
    words = str(error)
    if is_held(error):
        holder = re.search(r"\(PID (\d+)\)", words)
        return InputError(
            f"{path} is in use by another program{f' (process {holder[1]})' if holder else ''}; "
            "close it there, or wait for it to finish, and try again."
        )
    if cause := _SYSTEM.search(words):
        return _refused(path, action, cause[0])
    if isinstance(error, duckdb.OutOfMemoryException):
        return InputError(f"There is too little memory to {action} {path}; free some and retry.")
    if _FOREIGN.search(words) or (path.is_file() and path.stat().st_size == 0):
        return not_ours(path)
    if _NEWER.search(words):
        return InputError(
            f"{path} was written by a newer DuckDB than {duckdb.__version__}; upgrade DuckDB, "
            "or name another database with --db."
        )
    detail = words.partition("\n")[0][:200]
    if not (isinstance(error, _DAMAGE_ERRORS) or _DAMAGED.search(words)):
        return _refused(path, action, detail)
    return InputError(
        f"{path} is damaged ({detail}); restore it from a backup, or move it away and run "
        "`planner ingest` again."
    )


def _refused(path: Path, action: str, cause: str) -> InputError:
    remedy = "free some space" if re.search("space|large|quota", cause) else "mend that"
    return InputError(
        f"Can't {action} {path}: {cause}. Nothing was changed; {remedy}, or name another "
        "database with --db."
    )
