"""Find the users that a rule names."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from planner.core.arrays import Flags
from planner.core.dataset import Dataset
from planner.core.errors import InputError
from planner.core.phrases import listing


def find_users(dataset: Dataset, handles: Sequence[str], where: str) -> tuple[int, ...]:
    """Each user once, in the order named. `where` says what named them, for the error."""
    if not handles:
        return ()
    from planner.ingest import nearest_handles, user_key  # most plans name nobody

    typed = pl.DataFrame({"typed": list(handles)}, schema={"typed": pl.String})
    typed = typed.with_columns(key=user_key(pl.col("typed"), exact=dataset.source.exact_ids))
    known = dataset.users.select("key").with_row_index("user")
    found = typed.join(known, on="key", how="left", maintain_order="left")
    unknown = found.filter(pl.col("user").is_null())["typed"]
    if len(unknown):
        nearest = nearest_handles(unknown[0], dataset.users["handle"])
        remedy = f"did you mean {_any_of(nearest)}?" if nearest else "check the spelling."
        others = f" (nor are {len(unknown) - 1} more)" if len(unknown) > 1 else ""
        raise InputError(f"{unknown[0]!r} in {where} is not in the network{others}; {remedy}")
    return tuple(dict.fromkeys(found["user"].to_list()))


def find_audience(dataset: Dataset, conditions: Sequence[str]) -> Flags:
    """Conditions on one column are alternatives; those on different columns must all hold."""
    by_column: dict[str, Flags] = {}
    traits = dataset.traits
    for condition in conditions:
        column, _, text = (part.strip() for part in condition.partition("="))
        cells = traits.filter(_plain(pl.col("column")) == _plain(pl.lit(column)))
        if cells.is_empty():
            columns = traits["column"].unique().sort().to_list()
            remedy = f"use {_any_of(columns)}" if columns else "ingest a rate card that has it"
            raise InputError(f"--audience needs a rate card column {column!r}; {remedy}.")
        matching = cells.filter(_plain(pl.col("text")) == _plain(pl.lit(text)))
        if matching.is_empty():
            texts = cells["text"].value_counts().sort("count", "text", descending=[True, False])
            raise InputError(
                f"--audience {condition!r} matches nobody; try {_any_of(texts['text'].to_list())}."
            )
        matched = by_column.setdefault(column.lower(), np.zeros(len(dataset.users), bool))
        matched[matching["user"].to_numpy()] = True

    audience: Flags = np.all([np.ones(len(dataset.users), bool), *by_column.values()], axis=0)
    if not audience.any():
        raise InputError("The --audience conditions together match nobody; leave one of them out.")
    return audience


def _plain(text: pl.Expr) -> pl.Expr:
    return text.str.strip_chars().str.normalize("NFC").str.to_lowercase()


def _any_of(choices: Sequence[str]) -> str:
    return listing([repr(choice) for choice in choices[:8]], 8, word="or")
