import errno
import os
from pathlib import Path

import pytest

from planner.core.errors import InputError
from planner.core.files import write_whole


@pytest.mark.parametrize(
    ("code", "name", "remedy"),
    [
        (errno.EACCES, "old.xlsx", "close it if Excel"),
        (errno.EACCES, "new.xlsx", "allow writing to its folder"),
        (errno.ENOSPC, "old.xlsx", "free some space"),
        (errno.EROFS, "new.xlsx", "name another path"),
    ],
)
def test_the_remedy_suits_the_cause_and_nothing_is_lost(code, name, remedy, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    (tmp_path / "old.xlsx").write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(InputError, match=f"; {remedy}"):
        write_whole(tmp_path / name, b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]
