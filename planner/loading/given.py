"""What one call of `planner ingest` gives: ties or a log of posts, a rate card, or both."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from planner.core.errors import InputError, OptionError
from planner.core.options import IngestOptions
from planner.core.progress import Progress
from planner.core.source import EdgeReading
from planner.ingest import CARD_OPTIONS, EdgeList, PostList, card_keys, read_inputs, read_posts

_EDGE_OPTIONS = ("direction", "weights", "weight_column")
_POST_OPTIONS = ("post_column", "time_column")
_EDGE_OR_POST_OPTIONS = ("source_column", "target_column", "account")


@dataclass(frozen=True)
class Given:
    ties: EdgeList | PostList | None
    card: Path | None  # still unread, since it is matched against the network
    paths: tuple[str, ...]  # of the ties, as `typed_paths` gives them

    @property
    def readings(self) -> tuple[EdgeReading, ...]:
        return self.ties.readings if self.ties else ()


def check_call(
    files: Sequence[Path], costs: Path | None, posts: Sequence[Path], options: IngestOptions
) -> None:
    """Refuse what is wrong whatever `files` turn out to be."""
    if not (files or costs or posts):
        raise OptionError(
            "There is nothing to read; name a creator sheet or an edge list, as in `planner "
            "ingest follows.csv`, a log with --posts, or a rate card with --costs."
        )
    _check_options(
        options, edges=bool(files and not posts), posts=bool(posts), card=bool(files or costs)
    )


def read_given(
    files: Sequence[Path],
    costs: Path | None,
    posts: Sequence[Path],
    options: IngestOptions,
    stored_keys: pl.Series,
    progress: Progress,
) -> Given:
    """`stored_keys` are those of a stored card that will stay. They help tell whose a list is."""
    edges, card, sheet = None, costs, None

    def creators() -> pl.Series:
        return pl.concat([stored_keys, card_keys(card, options)]) if card else stored_keys

    if files:
        inputs = read_inputs(
            files, _for_cards(options) if posts else options, progress, creators=creators
        )
        sheet = inputs.creator_sheet
        if sheet and costs and sheet != costs:
            raise _two_cards(sheet, costs)
        if inputs.edges and posts:
            raise InputError(
                f"{inputs.edges.readings[0].file} holds ties, and so does a log of posts; leave "
                "one out. If it is a log too, put --posts before each name, or before their folder."
            )
        edges, card = inputs.edges, costs or sheet
        _check_options(options, edges=bool(edges), posts=bool(posts), card=bool(card))
    if posts:
        log = read_posts(posts, options, progress, creators=creators)
        return Given(log, card, typed_paths(posts))
    if sheet:  # it may have been given as a folder with nothing else in it
        holder = max((path for path in files if sheet.is_relative_to(path)), key=lambda p: p.parts)
        files = [path for path in files if path != holder]
    return Given(edges, card, typed_paths(files))


def typed_paths(paths: Sequence[Path]) -> tuple[str, ...]:
    """The paths as a report may show them. It gets passed on, so no absolute one is shown whole."""
    names = Counter(path.name for path in paths)

    def shown(path: Path) -> Path:
        last = 1 if names[path.name] == 1 else 2
        return Path(*path.parts[1:][-last:]) if path.is_absolute() else path

    return tuple(shown(path).as_posix() for path in paths)


def _for_cards(options: IngestOptions) -> IngestOptions:
    kept = (*CARD_OPTIONS, "header", "encoding", "exact_ids")
    return IngestOptions(**{name: getattr(options, name) for name in kept})


def _two_cards(sheet: Path, costs: Path) -> InputError:
    return InputError(
        f"{sheet.name} is a creator sheet, and {costs.name} is a second rate card; ingest "
        f"{sheet.name} without it, then add it with `--costs FILE --append`. If {sheet.name} lists "
        "one account's followers, say whose with --account."
    )


def _check_options(options: IngestOptions, *, edges: bool, posts: bool, card: bool) -> None:
    """Refuse an option that would have no effect, since its user would think that it had."""
    for names, applies, remedy in (
        (_EDGE_OPTIONS, edges, "name an edge list" + " in place of --posts" * posts),
        (_EDGE_OR_POST_OPTIONS, edges or posts, "name a file of ties, or a log with --posts"),
        (_POST_OPTIONS, posts, "give the log with --posts"),
        (CARD_OPTIONS, card, "name a rate card with --costs"),
    ):
        for name in names:
            if not applies and getattr(options, name) is not None:
                flag = name.replace("_", "-")
                raise OptionError(f"--{flag} has no file to apply to; {remedy}, or drop it.")
