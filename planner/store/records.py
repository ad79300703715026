"""Plans and sources as JSON text. Money is written as a string, so it stays exact."""

import json
from typing import TypeVar

import msgspec

from planner.store.faults import DamageError

Record = TypeVar("Record")


def encode(record: object) -> str:
    # NumPy's scalars turn into Python's through item(). The json module writes the text because
    # msgspec would write infinity as null, and refuses a file name that isn't valid Unicode.
    return json.dumps(msgspec.to_builtins(record, enc_hook=lambda scalar: scalar.item()))


def decode(text: str, kind: type[Record]) -> Record:
    try:
        return msgspec.convert(json.loads(text), kind)
    except (ValueError, TypeError, msgspec.ValidationError) as error:
        raise DamageError(f"a stored record can't be read: {error}") from error
