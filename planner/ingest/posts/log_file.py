"""One log -> its rows, with ids as codes, before anything is known of who is who."""

import re
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.ingest.edges.edge_file import overlong
from planner.ingest.kinds.columns import Columns
from planner.ingest.kinds.owners import NoOwnerError, Owner, Owners
from planner.ingest.kinds.responses import RETWEET, Reference, ResponseColumns
from planner.ingest.posts.log_columns import NAME_THE_COLUMNS, find_log_columns, log_sheet
from planner.ingest.posts.log_times import LogTimes
from planner.ingest.tables.roles import Field, Party
from planner.ingest.tables.sheet import Sheet
from planner.ingest.tables.table import LINE, Table, cell
from planner.ingest.values.spellings import Spellings
from planner.ingest.values.user_cells import blank_if_nobody, users_in

_SHARED_TEXT = 100  # characters; a retweet cuts off the rest of a long text


@dataclass(frozen=True)
class Log:
    """A table that is known to be a log, and how to read it."""

    sheet: Sheet
    columns: ResponseColumns
    owner: Owner | None  # of every post, where no column names authors
    name: str  # of the post, where no column names any
    warnings: list[str]

    @property
    def used(self) -> list[int]:
        """The post, the author, the responder and the times."""
        found = self.columns
        posts = [*(each.post for each in found.references), found.own_post]
        authors = [each.author for each in found.references]
        times = [found.time, *(each.time for each in found.references)]
        listed = [*posts, *authors, found.responder, *times]
        return list(dict.fromkeys(column for column in listed if column is not None))

    @property
    def kind(self) -> str:
        if self.owner:
            return f"responses to {self.owner.handle}'s posts, {self.owner.evidence}"
        return "a log of responses" if self.columns.is_log else "an export of retweets and replies"


def identify_log(table: Table, path: Path, options: IngestOptions, owners: Owners) -> Log:
    sheet = log_sheet(table, options)
    if not sheet.rows:
        raise InputError(f"{table.file} has a header but no rows of responses; export it again.")
    columns = find_log_columns(sheet, options)
    has_posts = any(each.post is not None for each in columns.references)
    has_authors = columns.references[0].author is not None
    has_comments = Columns(sheet).find(Field.TEXT, Party.RESPONDER, Party.ROW) is not None
    if not has_posts and (has_authors or not has_comments):
        raise InputError(
            f"{table.file} has columns {sheet.labels()}, and none says which post was answered; "
            "name it with --post-column, or give the file without --posts to read it as ties."
        )
    owner = None if has_authors else owners.find(table, path)
    if columns.is_log and (author := columns.references[0].author) is not None:
        owners.note_authors(sheet.values(author))
    if not has_authors and owner is None:
        raise NoOwnerError(
            f"{table.file} doesn't say whose posts were answered; give the account with --account, "
            f"or {NAME_THE_COLUMNS}."
        )
    warnings = [*table.warnings, *columns.warnings, *(owner.warnings if owner else ())]
    if not has_posts:
        warnings.append(
            f"{table.file} names no post, so all its comments were read as on one post; if they "
            "are on several, name the column that tells them apart with --post-column."
        )
    # Exports are often all called comments.csv, in a folder for each post.
    place = path.resolve().parent / table.file.partition(" in ")[0]
    return Log(sheet, columns, owner, "/".join(place.parts[-2:]) + table.part, warnings)


def read_rows(log: Log, users: Spellings, posts: Spellings, times: LogTimes) -> pl.DataFrame:
    """LINE; author, post and responder (codes); the times; and where it applies, overlong."""
    sheet, found = log.sheet, log.columns
    whole = [n for n in log.used if all(re.fullmatch("[0-9]+", t) for t in sheet.values(n))]
    whole = whole if found.is_log else []
    has_lists = any(re.search(r"^\[.*,|^\['|\S[,;|]\S", t) for t in sheet.values(found.responder))
    marks, parts, frames = overlong(sheet, log.used), _parts(log), []
    for batch in sheet.table.padded(sheet.start, sheet.width + 1, whole):
        batch = batch.with_columns(blank_if_nobody(batch[str(n)]) for n in log.used)
        rows = batch.select(LINE, *marks, **parts)
        if has_lists:
            rows = rows.with_columns(users_in(pl.col("responder"), at_spaces=False))
            rows = rows.explode("responder", empty_as_null=True)
        frames.append(
            rows.select(
                LINE,
                "^overlong$",
                users.encode_runs(rows["author"]),
                posts.encode_runs(rows["post"]),
                users.encode(rows["responder"]),
                *times.read(rows.select(LINE, "^time|posted$")),
            )
        )
    return pl.concat(frames, how="diagonal")


def _parts(log: Log) -> dict[str, pl.Expr]:
    found, nothing = log.columns, pl.lit(None, pl.String)

    def cells(column: int | None) -> pl.Expr:
        return nothing if column is None else cell(column)

    parts = {"responder": cell(found.responder)}
    if found.time is not None:
        parts["time"] = cell(found.time)
    if found.is_log:
        (reference,) = found.references
        parts["author"] = pl.lit(log.owner.handle) if log.owner else reference.authors()
        parts["post"] = pl.lit(log.name) if reference.post is None else cell(reference.post)
        if reference.time is not None:
            parts["posted" if "time" in parts else "time"] = cell(reference.time)
        return parts
    # A row answers the first post that it refers to. If it refers to none, it is a post itself.
    author, post, posted = parts["responder"], cells(found.own_post), nothing
    for each in reversed(found.references):
        answers = pl.when(each.authors().is_not_null())
        author = answers.then(each.authors()).otherwise(author)
        is_by_text = each.post is not None and each.post == found.text
        post = answers.then(
            _repeated_post(log, each) if is_by_text else cells(each.post)
        ).otherwise(post)
        posted = answers.then(cells(each.time)).otherwise(posted)
    is_response = pl.any_horizontal(each.authors().is_not_null() for each in found.references)
    parts |= {"author": author, "post": post}
    parts["responder"] = pl.when(is_response).then(parts["responder"])
    return parts | ({"posted": posted} if "time" in parts else {})


def _repeated_post(log: Log, retweets: Reference) -> pl.Expr:
    """For retweets that have only their post's text: the id on its own row, or else the text."""
    found, sheet = log.columns, log.sheet
    assert found.text is not None
    words = cell(found.text).str.replace(f"{RETWEET} ?", "").str.head(_SHARED_TEXT)
    author = retweets.authors().fill_null(cell(found.responder)).str.strip_prefix("@")
    key = pl.concat_str(author.str.to_lowercase(), words, separator=": ")
    if found.own_post is None:
        return key
    is_own = retweets.authors().is_null()
    originals = pl.concat(
        batch.filter(is_own).select(key=key, id=cell(found.own_post))
        for batch in sheet.table.padded(sheet.start, sheet.width + 1)
    )
    originals = originals.drop_nulls().unique("key", keep="first")
    return key.replace(originals["key"], originals["id"])
