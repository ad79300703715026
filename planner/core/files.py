"""Write a file whole or not at all."""

import errno
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from planner.core.errors import InputError


@contextmanager
def drafted(path: Path, content: bytes, *, sync: bool = True) -> Iterator[Path]:
    """The content, safely on disk beside `path`, to be moved there. It is removed if it isn't."""
    draft = path.with_name(f".planner-{secrets.token_hex(6)}.part")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            if sync:
                os.fsync(file.fileno())
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def write_whole(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that no reader ever sees a part of it."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with drafted(path, content) as draft:
            draft.replace(path)
    except OSError as error:
        raise write_refusal(path, error, "name another path") from error


def write_refusal(path: Path, error: OSError, otherwise: str) -> InputError:
    """Windows denies a file that another program has open just as it does a forbidden one."""
    remedy = ""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        remedy = "free some space or "
    elif isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113 (can't raise)
        remedy = "close it if Excel or another program has it open, allow writing to it, or "
    elif isinstance(error, PermissionError):
        remedy = "allow writing to its folder, or "
    return InputError(f"Can't write {path}: {error.strerror}; {remedy}{otherwise}.")
