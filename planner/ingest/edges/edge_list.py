"""Edge files -> numbered users, ties from poster to audience, and an account of each file."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from planner.core.errors import InputError, OptionError
from planner.core.options import Direction, IngestOptions, Weights
from planner.core.progress import Progress
from planner.core.source import EdgeReading
from planner.ingest.edges.direction import reversal_warning, settle
from planner.ingest.edges.edge_file import EdgeFile, read_edge_file
from planner.ingest.edges.skipped_rows import SELF_TIE, RowAccount, account_for
from planner.ingest.edges.tie_table import TieTable
from planner.ingest.values.ids import damage_warnings
from planner.ingest.values.spellings import NOBODY, Spellings


@dataclass(frozen=True, kw_only=True)
class EdgeList:
    """A user's number is its row in `users`.

    users: handle (as first spelled) and key (as matched).
    ties:  source and target (Int32); weight (Float64) unless unweighted; mutual (Boolean) if any
           row is. The source's posts reach the target. Repeats are not merged, and mutual rows are
           not mirrored.
    """

    users: pl.DataFrame
    ties: pl.DataFrame
    weights: Weights
    readings: tuple[EdgeReading, ...]


def read_ties(tables: Sequence[TieTable], options: IngestOptions, progress: Progress) -> EdgeList:
    if options.weight_column and options.weights in (Weights.NONE, Weights.COUNT):
        raise OptionError(
            f"--weights {options.weights} reads no column; drop it or --weight-column."
        )
    spellings = Spellings()
    files = [read_edge_file(ties, options, spellings) for ties in tables]
    weights = _common_weights(files)
    if options.direction is None:
        _warn_of_lost_headers(files)
    progress("Matching ids")
    codes = [frame for f in files for frame in (f.nodes.to_frame(), f.rows["first", "second"])]
    users = spellings.users(codes, exact=options.exact_ids)
    handles = users.frame["handle"]
    is_user = np.zeros(len(handles), np.bool_)
    frames, readings = [], []
    for file in files:
        account = account_for(file, users, options.header)
        members = _members(
            account, len(handles), is_all=len(files) == 1 and _uses_all(file, account)
        )
        is_user |= members
        ties, reading = _oriented(file, account, handles, members, options)
        if weights == Weights.STRENGTH and "weight" not in ties.columns:
            ties = ties.unique(maintain_order=True).with_columns(weight=pl.lit(1.0))
        frames.append(ties)
        readings.append(reading)
    ties = pl.concat(frames, how="diagonal")
    ties = ties.with_columns(pl.col("^mutual$").fill_null(False))
    if not is_user.all():  # some were only in rows that were skipped
        numbers = np.cumsum(is_user, dtype=np.int32) - 1
        ties = ties.with_columns(pl.Series(c.name, numbers[c.to_numpy()]) for c in ties[:, :2])
    return EdgeList(
        users=users.frame.filter(is_user),
        ties=ties.select("source", "target", "^weight$", "^mutual$"),
        weights=weights,
        readings=tuple(readings),
    )


def _common_weights(files: list[EdgeFile]) -> Weights:
    """Among strengths, an unweighted tie weighs 1. Probabilities mix with nothing."""
    by_kind = {file.weights.kind: file.sheet.table.file for file in files}
    if len(by_kind) == 1:
        return files[0].weights.kind
    if chances := by_kind.pop(Weights.PROBABILITY, None):
        raise InputError(
            f"{chances} has probabilities and {by_kind.popitem()[1]} has none; "
            "read them alike with --weights, or leave one out."
        )
    for file in files:
        if file.weights.kind == Weights.NONE:
            file.warnings.append(
                f"{file.sheet.table.file} has no weights and {by_kind[Weights.STRENGTH]} has, so "
                "its ties weigh 1; to ignore all weights, use --weights none."
            )
    return Weights.STRENGTH


def _warn_of_lost_headers(files: list[EdgeFile]) -> None:
    """When a file is split into parts, only the first keeps the header that tells its direction."""
    files = [file for file in files if not (file.ties.is_list or file.ends.is_presumed)]
    turned = [
        file
        for file in files
        if file.ends.direction == Direction.FOLLOWS or file.ends.first > file.ends.second
    ]
    for file in files:
        if turned and not file.sheet.names:
            file.warnings.append(
                f"{file.sheet.table.file} has no header, so its first user's posts reach the "
                f"second, unlike in {turned[0].sheet.table.file}; if the two are laid out alike, "
                "give it the same header."
            )


def _uses_all(file: EdgeFile, account: RowAccount) -> bool:
    self_ties = sum(each.rows for each in account.skipped if each.reason == SELF_TIE)
    return account.used.height + self_ties == file.rows.height


def _members(account: RowAccount, users: int, *, is_all: bool) -> np.typing.NDArray[np.bool_]:
    is_member = np.full(users, is_all)
    if not is_all:
        loners = account.loners.filter(account.loners != NOBODY)
        for column in (account.used["first"], account.used["second"], loners):
            is_member[column.to_numpy()] = True
    return is_member


def _oriented(
    file: EdgeFile,
    account: RowAccount,
    handles: pl.Series,
    members: np.typing.NDArray[np.bool_],
    options: IngestOptions,
) -> tuple[pl.DataFrame, EdgeReading]:
    name, rows = file.sheet.table.file, account.used
    mutual_rows = int(rows["mutual"].sum()) if "mutual" in rows.columns else 0
    direction, conflicts = settle(
        file.sheet, file.ends, mutual_rows == rows.height, options.direction
    )
    if direction == Direction.MUTUAL:
        rows = rows.with_columns(mutual=True)
    elif mutual_rows in (0, rows.height):
        rows = rows.drop("mutual", strict=False)
    source, target = ("second", "first") if direction == Direction.FOLLOWS else ("first", "second")
    ties = rows.select(
        pl.col(source).alias("source"), pl.col(target).alias("target"), "^weight|mutual$"
    )
    is_presumed = file.ends.is_presumed and not conflicts
    is_told = "mutual" in ties.columns or (file.ends.direction and not (conflicts or is_presumed))
    return ties, EdgeReading(
        options=options,
        file=name,
        kind=file.ties.kind,
        layout=file.layout,
        direction=direction,
        weights=file.weights.kind,
        rows=ties.height + sum(each.rows for each in account.skipped),
        rows_used=ties.height,
        skipped=account.skipped,
        example=(handles[ties["source"][0]], handles[ties["target"][0]]),
        warnings=(
            *file.warnings,
            *account.warnings,
            *conflicts,
            *damage_warnings(name, handles.filter(members)),
        ),
        reversal_warning=None
        if is_told
        else reversal_warning(name, ties, handles, direction, is_presumed),
    )
