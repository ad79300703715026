"""What one call of `planner ingest` gives: ties or a log, a table of posts, and a rate card."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import polars as pl

from planner.core.catalogue.posts import PostTable
from planner.core.errors import InputError, OptionError
from planner.core.options import CARD_OPTIONS, COLUMN_OPTIONS, IngestOptions
from planner.core.progress import Progress
from planner.core.source import Doubt, RowsReading
from planner.ingest.edges.edge_list import EdgeList
from planner.ingest.inputs import Inputs, check_kind, read_inputs, read_posts
from planner.ingest.posts.post_list import PostList
from planner.ingest.rates.exchange import rates_of
from planner.ingest.rates.rate_card import CardSource, card_keys, has_column
from planner.ingest.recognise.columns.posts import FLAGGED
from planner.ingest.recognise.sheet import position_of

_LOG_KINDS = ("responses", "posts")
_EDGE_OPTIONS = ("direction", "weights", "weight_column")
_EDGE_OR_POST_OPTIONS = ("source_column", "target_column", "account")


@dataclass(frozen=True)
class Given:
    ties: EdgeList | PostList | None
    counts: PostTable | None
    card: CardSource | None  # still unread, since it is matched against the network
    options: IngestOptions  # without the flags that were only for the table of posts

    @property
    def readings(self) -> tuple[RowsReading, ...]:
        return tuple(each for part in (self.ties, self.counts) if part for each in part.readings)

    @property
    def doubts(self) -> list[Doubt]:
        return [doubt for reading in self.readings for doubt in reading.doubts]


def check_call(
    files: Sequence[Path], costs: Path | None, posts: Sequence[Path], options: IngestOptions
) -> None:
    """Refuse what is wrong whatever `files` turn out to be."""
    if not (files or costs or posts):
        raise OptionError(
            "There is nothing to read; name a creator sheet or an edge list, as in `planner "
            "ingest follows.csv`, a log with --posts, or a rate card with --costs."
        )
    check_kind(options.kind)
    rates_of(options.exchange)
    if options.kind and not files and options.kind not in (_LOG_KINDS if posts else ("creators",)):
        raise OptionError(f"--as {options.kind} has no file to apply to; name one, or drop it.")
    edges, counts = bool(files) and options.kind not in _LOG_KINDS, bool(files or posts)
    _check_options(options, edges=edges, log=counts, counts=counts, card=bool(files or costs))


def read_given(
    files: Sequence[Path],
    costs: Path | None,
    posts: Sequence[Path],
    options: IngestOptions,
    stored_keys: pl.Series,
    progress: Progress,
) -> Given:
    """`stored_keys` are those of a stored card that will stay. They help tell whose a list is."""
    if options.kind in _LOG_KINDS:
        files, posts = [], [*files, *posts]
    inputs, log = Inputs(None, None), None
    card: CardSource | None = costs

    def creators() -> pl.Series:
        return pl.concat([stored_keys, card_keys(card, options)]) if card else stored_keys

    if files:
        own = _for_files(options, posts, costs)
        inputs = read_inputs(files, own, progress, creators, options if costs else None)
        if (sheet := inputs.creator_sheet) and costs and sheet != costs:
            raise _two_cards(sheet, costs)
        card = costs or sheet or ([inputs.card_sheet] if inputs.card_sheet else None)
    edges, counts = inputs.edges, inputs.counts
    if posts:
        if counts:
            raise InputError(
                f"{counts.readings[0].file} is a table of posts; put --posts before its name too."
            )
        own = _without_card_options(options) if card else options
        read = read_posts(posts, own, progress, creators, options)
        log, counts = (read, None) if isinstance(read, PostList) else (None, read)
    if edges and log:
        raise InputError(
            f"{edges.readings[0].file} holds ties, and so does a log of posts; leave "
            "one out. If it is a log too, put --posts before each name, or before their folder."
        )
    summaries = [each.summary for each in edges.readings] if edges else []
    lists = any(each and each.kind == "list" for each in summaries)
    parts = {"edges": edges, "log": log, "counts": counts, "card": card, "lists": lists}
    _check_options(options, **{name: bool(part) for name, part in parts.items()})
    return Given(log or edges, counts, card, _for_card(options, counts, card))


def _for_files(options: IngestOptions, posts: Sequence[Path], costs: Path | None) -> IngestOptions:
    """Those that are not for the posts or the rate card given beside the files."""
    if posts:
        kept = (*CARD_OPTIONS, *_EDGE_OPTIONS, "kind", "header", "encoding", "exact_ids")
        options = IngestOptions(**{name: getattr(options, name) for name in kept})
    return _without_card_options(options) if costs else options


def _for_card(
    options: IngestOptions, counts: PostTable | None, card: CardSource | None
) -> IngestOptions:
    """Refuse a flag that nothing can use. One that the posts used may be absent from the card."""
    summaries = [each.summary for each in counts.readings if each.summary] if counts else []
    used = {(use.role, use.heading) for summary in summaries for use in summary.columns}
    for name in COLUMN_OPTIONS if counts else ():
        wanted, role = getattr(options, name), name.removesuffix("_column")
        if wanted is None or role not in FLAGGED or (card and has_column(card, wanted, options)):
            continue
        headings = [heading for each, heading in used if each == role]
        if not (wanted.isdigit() or position_of(wanted, headings) is not None):
            raise InputError(f"No file has a column {wanted!r}; check --{role}-column.")
        unset: dict[str, Any] = {name: None}
        options = replace(options, **unset)
    return options


def _without_card_options(options: IngestOptions) -> IngestOptions:
    unset: dict[str, Any] = dict.fromkeys(CARD_OPTIONS)
    return replace(options, **unset)


def _two_cards(sheet: Path, costs: Path) -> InputError:
    return InputError(
        f"{sheet.name} is a creator sheet, and {costs.name} is a second rate card; ingest "
        f"{sheet.name} without it, then add it with `--costs FILE --append`. If {sheet.name} lists "
        "one account's followers, say whose with --account."
    )


def _check_options(
    options: IngestOptions, *, edges: bool, log: bool, counts: bool, card: bool, lists: bool = False
) -> None:
    """Refuse an option that would have no effect, since its user would think that it had."""
    posts = log or counts
    for names, applies, remedy in (
        (_EDGE_OPTIONS, edges, "name an edge list" + " in place of --posts" * log),
        (_EDGE_OR_POST_OPTIONS, edges or posts, "name a file of ties, or a log with --posts"),
        (("post_column",), posts, "give the log with --posts"),
        (("time_column",), posts or card, "give the log with --posts"),
        (CARD_OPTIONS[:1], card or counts or lists, "name a rate card with --costs"),
        ((*CARD_OPTIONS[1:-1], "exchange"), card or counts, "name a rate card with --costs"),
        (CARD_OPTIONS[-1:], card, "name a rate card with --costs"),
    ):
        for name in names:
            if not applies and getattr(options, name) not in (None, ()):
                flag = name.replace("_", "-")
                raise OptionError(f"--{flag} has no file to apply to; {remedy}, or drop it.")
