"""Logs -> numbered users, posts and responses, and an account of each file."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, pairwise
from pathlib import Path

import numpy as np
import polars as pl

from planner.core.dataset import PostLog
from planner.core.errors import InputError
from planner.core.options import Direction, IngestOptions, Weights
from planner.core.progress import Progress, silent
from planner.core.source import EdgeReading, Skipped
from planner.ingest.edges.skipped_rows import skip_warnings
from planner.ingest.formats.detect import split_one_column, tables_at
from planner.ingest.kinds.owners import Creators, Owners, first_refusal
from planner.ingest.posts.log_file import Log, identify_log, read_rows
from planner.ingest.posts.log_times import LogTimes
from planner.ingest.tables.table import LINE, SHOWN
from planner.ingest.values.ids import damage_warnings
from planner.ingest.values.spellings import NOBODY, Spellings, Users

AUTHOR, POST, RESPONDER, SKIP = map(pl.col, ("author", "post", "responder", "skip"))
_REASONS = pl.Enum(
    [
        *("repeated header", "too many cells", "missing post", "missing author"),
        *("author's own reply", "repeated response"),
    ]
)
# The id in a post's address; and a number as pandas, rtweet and spreadsheets disguise it.
_ADDRESS = (
    r"^(?:https?://)?(?:youtu\.be/|[\w.-]+\.[a-z]+/"
    r"(?:(?:[^?#]*/)?(?:p|reels?|tv|status|video|shorts)/|watch\?(?:.*&)?v=))([\w-]+)(?:[/?&#].*)?$"
)
_DISGUISED = r"^(?:x(\d{12,})|'(\d+)|(\d+)\.0)$"


@dataclass(frozen=True, kw_only=True)
class PostList:
    """A user's number is its row in `users`, which has handle and key, as in an EdgeList."""

    users: pl.DataFrame
    log: PostLog
    readings: tuple[EdgeReading, ...]


def read_posts(
    paths: Sequence[Path],
    options: IngestOptions,
    progress: Progress = silent,
    *,
    creators: Creators | None = None,
) -> PostList:
    owners = Owners(options, creators)
    logs = [log for path in paths for log in _logs_in(path, options, owners, progress)]
    owners.check_account()
    names, ids = Spellings(), Spellings()
    clocks = [LogTimes(log.sheet.table) for log in logs]
    frames = [read_rows(log, names, ids, times) for log, times in zip(logs, clocks, strict=True)]
    orders = {times.order for times in clocks if times.order}
    progress("Matching ids")
    users = names.users([rows["author", "responder"] for rows in frames], exact=options.exact_ids)
    posts = ids.users([rows.select("post") for rows in frames], fold=_post_keys)
    for number, (log, times) in enumerate(zip(logs, clocks, strict=True)):
        rows, warnings = times.settle(frames[number], orders)
        log.warnings.extend(warnings)
        frames[number] = _numbered(rows, log, users, posts)
    rows, starts = pl.concat(frames), [0, *accumulate(map(len, frames))]
    del frames
    found, rows = _posts(_with_authors_filled(rows), posts.frame["key"])
    rows = _with_repeats_marked(rows)
    responses = rows.filter(SKIP.is_null(), RESPONDER != NOBODY).select(POST, RESPONDER, "time")
    is_user = np.zeros(users.frame.height, np.bool_)  # some were only in rows that were skipped
    is_user[found["author"].to_numpy()] = is_user[responses["responder"].to_numpy()] = True
    numbers = pl.Series(np.cumsum(is_user, dtype=np.int32) - 1)
    return PostList(
        users=users.frame.filter(is_user),
        log=PostLog(
            found.with_columns(author=numbers.gather(found["author"])),
            responses.with_columns(responder=numbers.gather(responses["responder"])),
        ),
        readings=tuple(
            _reading(log, rows[start:end], users.frame["handle"], found["id"], options)
            for log, (start, end) in zip(logs, pairwise(starts), strict=True)
        ),
    )


def _logs_in(path: Path, options: IngestOptions, owners: Owners, progress: Progress) -> list[Log]:
    """Every table that is a log. In a folder, an archive or a workbook, others are passed over."""
    logs, refusals, found = [], [], tables_at(path, options.encoding, progress)
    for table in map(split_one_column, chain.from_iterable(found.by_file.values())):
        try:
            logs.append(identify_log(table, path, options, owners))
        except InputError as refusal:
            refusals.append(refusal)
    refusals += found.unread
    if not logs:
        raise first_refusal(refusals)
    logs[0].warnings.extend(f"Passed over: {refusal}" for refusal in refusals)
    return logs


def _post_keys(ids: pl.Series) -> pl.Series:
    """Unlike handles, the ids of posts differ by case."""
    plain = ids.str.strip_chars().str.replace(_ADDRESS, "${1}")
    return plain.str.replace(_DISGUISED, "${1}${2}${3}").replace("", None)


def _numbered(rows: pl.DataFrame, log: Log, users: Users, posts: Users) -> pl.DataFrame:
    """The rows with numbers for codes, and in `skip` any reason that their own cells give."""
    sheet, post = log.sheet, log.columns.references[0].post
    headings = users.among([sheet.name(log.columns.responder).lower()])
    is_heading = RESPONDER.is_in(headings)
    is_heading &= post is None or POST.is_in(posts.among([sheet.name(post)]))
    is_overlong = pl.col("overlong") if "overlong" in rows.columns else pl.lit(False)
    rows = rows.with_columns(*map(users.of, rows["author", "responder"]), posts.of(rows["post"]))
    skip = pl.coalesce(
        _reason(is_heading, "repeated header"),
        _reason(is_overlong, "too many cells"),
        _reason(POST == NOBODY, "missing post"),
    )
    return rows.select(LINE, AUTHOR, POST, RESPONDER, "time", "posted", skip=skip)


def _reason(condition: pl.Expr, reason: str) -> pl.Expr:
    return pl.when(condition).then(pl.lit(reason, _REASONS))


def _with_authors_filled(rows: pl.DataFrame) -> pl.DataFrame:
    """Some logs name the author only on the post's own row."""
    if (rows["author"] == NOBODY).any():
        named = rows.filter(AUTHOR != NOBODY).select(POST, AUTHOR).unique()
        sole = named.unique("post", keep="none")
        known = POST.replace_strict(sole["post"], sole["author"], default=NOBODY)
        rows = rows.with_columns(author=pl.when(AUTHOR == NOBODY).then(known).otherwise(AUTHOR))
    return rows.with_columns(SKIP.fill_null(_reason(AUTHOR == NOBODY, "missing author")))


def _posts(rows: pl.DataFrame, ids: pl.Series) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The posts, and the rows with their numbers. Two authors may each have a post "1"."""
    rows = rows.with_columns(pair=pl.when(SKIP.is_null()).then(_pair(POST, AUTHOR)))
    posts = (
        rows.group_by("pair")
        .agg(POST.first(), AUTHOR.first(), pl.col("time", "posted").min())
        .drop_nulls("pair")
        .with_columns(id=pl.lit(ids).gather(POST), time=pl.min_horizontal("time", "posted"))
        .sort("pair")
    )
    numbers = pl.int_range(posts.height, dtype=pl.Int32, eager=True)
    post = pl.col("pair").replace_strict(posts["pair"], numbers, default=None)
    rows = rows.with_columns(post=post).drop("pair", "posted")
    return posts.select("author", "time", "id"), rows


def _with_repeats_marked(rows: pl.DataFrame) -> pl.DataFrame:
    """Of one person's responses to a post, the earliest is kept."""
    skip = SKIP.fill_null(_reason(AUTHOR == RESPONDER, "author's own reply"))
    rows = rows.with_columns(skip)
    pairs = rows.select(
        row=pl.int_range(pl.len(), dtype=pl.UInt32), pair=_pair(POST, RESPONDER), time="time"
    ).filter(rows["skip"].is_null() & (rows["responder"] != NOBODY))
    in_order = np.sort(pairs["pair"].to_numpy())  # much quicker than hashing them all
    shared = pl.Series(in_order[1:][in_order[1:] == in_order[:-1]])
    repeats = (
        pairs.filter(pl.col("pair").is_in(shared.implode()))
        .sort("time", nulls_last=True, maintain_order=True)
        .filter(~pl.col("pair").is_first_distinct())
    )
    is_repeat = np.zeros(rows.height, np.bool_)
    is_repeat[repeats["row"].to_numpy()] = True
    return rows.with_columns(SKIP.fill_null(_reason(pl.lit(is_repeat), "repeated response")))


def _pair(first: pl.Expr, second: pl.Expr) -> pl.Expr:
    return first.cast(pl.Int64) * 2**32 + second


def _reading(
    log: Log, rows: pl.DataFrame, handles: pl.Series, ids: pl.Series, options: IngestOptions
) -> EdgeReading:
    table = log.sheet.table
    reasons = rows.drop_nulls("skip").group_by("skip").agg(pl.len(), pl.col(LINE).head(SHOWN))
    skipped = tuple(
        Skipped(reason=reason, rows=number, first_lines=tuple(lines))
        for reason, number, lines in reasons.sort("skip").iter_rows()
    )
    is_tie = (SKIP.is_null() | (SKIP == "repeated response")) & (RESPONDER != NOBODY)
    ties = rows.select(AUTHOR, RESPONDER).filter(rows.select(is_tie).to_series()).head(100_000)
    author, responder = ties.row(0) if ties.height else (max(0, rows["author"][0]), None)
    seen = [
        handles.gather(pl.concat(ties).unique()),
        ids.gather(rows["post"].drop_nulls().head(100_000).unique()),
    ]
    return EdgeReading(
        options=options,
        file=table.file,
        kind=log.kind,
        layout=log.sheet.describe(log.used),
        direction=Direction.INFLUENCES,
        weights=Weights.COUNT,
        rows=rows.height,
        rows_used=rows["skip"].null_count(),
        skipped=skipped,
        example=(handles[author], "nobody" if responder is None else handles[responder]),
        warnings=(
            *log.warnings,
            *skip_warnings(table, skipped),
            *(text for each in seen for text in damage_warnings(table.file, each)),
        ),
    )
