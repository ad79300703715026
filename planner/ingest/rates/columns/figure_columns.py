"""Which of a sheet's columns hold followers, views and engagement, and for which offers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

from planner.core.options import IngestOptions
from planner.core.source import FIGURES
from planner.ingest.rates.columns.card_columns import JUDGED_COLUMNS
from planner.ingest.tables import rate_words
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.sheet import Sheet
from planner.ingest.values.counts import read_counts, read_rates

# The measures that can give each figure, the best first.
_MEASURES = {
    "followers": ("followers", "audience"),
    "views": ("views", "reach", "impressions"),
    "engagement": ("engagement", "likes"),
    "comments": ("comments",),
}
_MEANINGS = {
    "followers": "a count of them",
    "views": "a count for one post",
    "engagement": "a rate, or a count for one post",
}
# How well a heading fits an offer, the best first.
_SAME_OFFER, _RELATED_OFFER, _WHOLE_CREATOR, _SOME_OFFER = range(4)
# A median past this many times the followers is a total over all posts.
_MOST_PER_FOLLOWER = {"views": 20, "likes": 1}


@dataclass(frozen=True)
class FigureColumn:
    column: int
    is_own: bool  # it is headed with the offer's name
    comments: int | None = None  # to add, where the column is of likes
    is_named: bool = False  # by an option


@dataclass(frozen=True)
class _Candidate:
    column: int
    measure: str
    rest: frozenset[str]
    numbers: pl.Series


class _Headed(NamedTuple):
    """A column with a figure's word in its heading and digits in its cells, used or not."""

    measure: str
    example: str


def named_figures(sheet: Sheet, options: IngestOptions) -> dict[str, int]:
    asked = {figure: getattr(options, f"{figure}_column") for figure in FIGURES}
    return {f: sheet.find(f"--{f}-column", name) for f, name in asked.items() if name}


class FigureFinder:
    """Judges the columns that are headed as figures and do hold numbers."""

    def __init__(
        self, sheet: Sheet, rows: pl.DataFrame, user: int, price: int | None, named: dict[str, int]
    ) -> None:
        self._sheet, self._user, self._named = sheet, user, named
        self.warnings: list[str] = []
        self._headed: dict[int, _Headed] = {}
        found = []
        for column, name in enumerate(sheet.names[:JUDGED_COLUMNS]):
            heading = rate_words.figure_in(name)
            if heading and column not in {user, price, *named.values()}:
                texts = rows[str(column)].head(1000)
                numbers = _numbers(texts, name, heading.measure)
                filled = texts.filter(~texts.str.to_lowercase().is_in(vocab.MISSING))
                is_cost = rate_words.has(name, rate_words.PRICE - rate_words.RATE)
                if 2 * filled.str.contains(r"\d").sum() > len(filled) and not is_cost:
                    self._headed[column] = _Headed(heading.measure, filled[0])
                if 2 * numbers.count() >= max(1, len(filled)):
                    found.append(_Candidate(column, *heading, numbers))
        followers = {c.rest: c.numbers for c in reversed(found) if c.measure == "followers"}
        self._candidates = [c for c in found if self._is_per_post(c, followers)]

    @property
    def has_any(self) -> bool:
        names = (self._sheet.name(c.column) for c in self._candidates if c.measure != "comments")
        return any(map(rate_words.names_figure, names))

    @property
    def unreadable(self) -> str | None:
        """Why no followers were found, where a column of them holds such as ranges."""
        read = {c.column for c in self._candidates}
        for column, (measure, example) in self._headed.items():
            name = self._sheet.name(column)
            if measure == "followers" and column not in read and rate_words.names_figure(name):
                return (
                    f"{self._sheet.table.file} has {example[:40]!r} in column {name!r}; write one "
                    "number for each creator, like 45000 or 45K."
                )
        return None

    def warn_of_unused(self, used: set[str]) -> None:
        """For each figure that no offer has, name a column that may be thought to give it."""
        for figure in (figure for figure in FIGURES if figure not in used):
            measures = set(_MEASURES[figure]) - {"audience"}
            if columns := [n for n, each in self._headed.items() if each.measure in measures]:
                self.warnings.append(
                    f"{self._sheet.table.file}: column {self._sheet.label(columns[0])!r} (with "
                    f"{self._headed[columns[0]].example[:40]!r}) was not taken for the {figure}; "
                    f"if it is {_MEANINGS[figure]}, name it with --{figure}-column."
                )

    def for_offer(self, offer: str, offers: Sequence[str]) -> dict[str, FigureColumn]:
        """The column of each figure for one of the `offers` that have a column of prices."""
        chosen, platform = {}, self._platform_of(offer)
        for figure in FIGURES:
            if figure in self._named and self._holds_for(self._named[figure], offer, offers):
                column = self._named[figure]
                is_own = _fit(self._rest(column), offer) in (_SAME_OFFER, _RELATED_OFFER)
                chosen[figure] = FigureColumn(column, is_own, is_named=True)
            elif ranked := self._ranked(figure, offer, platform):
                rank, best = ranked[0]
                comments = [
                    c for _, c in self._ranked("comments", offer, platform) if c.rest == best.rest
                ]
                extra = comments[0].column if comments and best.measure == "likes" else None
                chosen[figure] = FigureColumn(best.column, rank[0] <= _RELATED_OFFER, extra)
                if figure == "followers":  # they chose the platform, so say which others there are
                    ranked = self._ranked(figure, offer, frozenset())
                rivals = [c for other, c in ranked if other == rank and c is not best]
                self._warn_of_rivals(figure, best, rivals)
        return chosen

    def _platform_of(self, offer: str) -> frozenset[str]:
        """Where followers are given by platform, the one that the other figures must be of."""
        counted = [c for c in self._candidates if c.measure == "followers"]
        if "followers" not in self._named and any(not c.rest for c in counted):
            return frozenset()
        listed = [c.rest for c in counted if c.rest <= rate_words.PLATFORMS]
        named, of_handles = (
            [rate_words.platforms_in(self._sheet.name(n)) for n in columns]
            for columns in (self._named.values(), [self._user])
        )
        hints = [rate_words.platforms_in(offer), *named, *(p for p in of_handles if p in listed)]
        return next(filter(None, [*hints, *listed]), frozenset())

    def _ranked(
        self, figure: str, offer: str, platform: frozenset[str]
    ) -> list[tuple[tuple[int, int, bool], _Candidate]]:
        measures = _MEASURES[figure]
        ranked = [
            ((fit, measures.index(c.measure), not self._is_rate(c)), c)
            for c in self._candidates
            if c.measure in measures and (fit := self._fit(c, offer)) is not None
            if not platform or c.rest & rate_words.PLATFORMS <= platform
        ]
        return sorted(ranked, key=lambda each: each[0])

    def _fit(self, candidate: _Candidate, offer: str) -> int | None:
        """A video is a "post" too, unless it has a price of its own."""
        fit, videos = _fit(candidate.rest, offer), candidate.rest & rate_words.VIDEOS
        if fit is None and videos and "post" in rate_words.offer_words(offer):
            others = [n for n in self._sheet.names if not rate_words.figure_in(n)]
            is_sold = any(videos & rate_words.offer_words(name) for name in others)
            if not is_sold and _fit(candidate.rest - videos, offer) is not None:
                return _SOME_OFFER
        return fit

    def _is_rate(self, candidate: _Candidate) -> bool:
        return rate_words.has(self._sheet.name(candidate.column), rate_words.RATE)

    def _rest(self, column: int) -> frozenset[str]:
        name = self._sheet.name(column)
        heading = rate_words.figure_in(name)
        return heading.rest if heading else rate_words.offer_words(name)

    def _holds_for(self, column: int, offer: str, offers: Sequence[str]) -> bool:
        """A column that an option names is for all offers, unless its heading picks some."""
        fits = {each: _fit(self._rest(column), each) for each in offers}
        own = [each for each, fit in fits.items() if fit in (_SAME_OFFER, _RELATED_OFFER)]
        return offer in own or not own

    def _is_per_post(self, candidate: _Candidate, counts: dict[frozenset[str], pl.Series]) -> bool:
        """False for views or likes that are shares, or totals by the `counts` of followers."""
        most = _MOST_PER_FOLLOWER.get(candidate.measure)
        is_share = (candidate.numbers < 1).all() and (candidate.numbers > 0).any()
        if is_share and candidate.measure in _MEASURES["views"]:
            return False
        followers = counts.get(candidate.rest & rate_words.PLATFORMS, counts.get(frozenset()))
        is_average = rate_words.has(self._sheet.name(candidate.column), rate_words.AVERAGE)
        is_of_format = candidate.rest - rate_words.PLATFORMS - {"video"}
        if not most or followers is None or is_average or is_of_format:
            return True
        is_above = (candidate.numbers > most * followers).drop_nulls()
        return 2 * is_above.sum() <= len(is_above)

    def _warn_of_rivals(self, figure: str, best: _Candidate, equals: list[_Candidate]) -> None:
        sheet = self._sheet
        if rivals := [c.column for c in equals if not c.numbers.equals(best.numbers)]:
            self.warnings.append(
                f"{sheet.table.file}: column {sheet.label(best.column)!r} was taken for the "
                f"{figure}, not {sheet.labels(rivals)}; name another with --{figure}-column."
            )


def _numbers(texts: pl.Series, name: str, measure: str) -> pl.Series:
    counts = read_counts(texts, power=rate_words.power_in(name))
    return counts.fill_null(read_rates(texts)[0]) if measure == "engagement" else counts


def _fit(rest: frozenset[str], offer: str) -> int | None:
    """How well a heading with these other words fits an offer; None if it is of something else."""
    wanted = rate_words.offer_words(offer)
    if not rest:
        return _WHOLE_CREATOR
    if rest == wanted:
        return _SAME_OFFER
    kinds = rate_words.FORMATS, rate_words.PLATFORMS
    if not rest <= wanted.union(*kinds):
        return None
    if any(rest & kind and wanted & kind and not rest & wanted & kind for kind in kinds):
        return None
    return _RELATED_OFFER if rest & wanted else _SOME_OFFER
