"""Write a file whole or not at all."""

import os
import secrets
from pathlib import Path

from planner.errors import InputError


def write_whole(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that no reader ever sees a part of it."""
    draft = path.with_name(f".planner-{secrets.token_hex(6)}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"Can't write {path}: {error.strerror}; free some space or name another path."
        ) from error
