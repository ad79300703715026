"""Which of a sheet's columns hold followers, views and engagement, and for which offers."""

from collections.abc import Sequence
from dataclasses import dataclass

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


def named_figures(sheet: Sheet, options: IngestOptions) -> dict[str, int]:
    asked = {figure: getattr(options, f"{figure}_column") for figure in FIGURES}
    return {f: sheet.find(f"--{f}-column", name) for f, name in asked.items() if name}


class FigureFinder:
    """Judges the columns that are headed as figures and do hold numbers."""

    def __init__(
        self, sheet: Sheet, rows: pl.DataFrame, taken: set[int], named: dict[str, int]
    ) -> None:
        self._sheet, self._named = sheet, named
        self.warnings: list[str] = []
        found = []
        for column, name in enumerate(sheet.names[:JUDGED_COLUMNS]):
            heading = rate_words.figure_in(name)
            if heading and column not in taken | set(named.values()):
                numbers = _numbers(rows[str(column)].head(1000), name, heading.measure)
                filled = rows[str(column)].head(1000).str.to_lowercase().drop_nulls()
                if 2 * numbers.count() >= max(1, (~filled.is_in(vocab.MISSING)).sum()):
                    found.append(_Candidate(column, *heading, numbers))
        followers = [c.numbers for c in found if c.measure == "followers" and not c.rest]
        self._candidates = [c for c in found if not (followers and self._is_total(c, followers[0]))]

    @property
    def has_any(self) -> bool:
        names = (self._sheet.name(c.column) for c in self._candidates if c.measure != "comments")
        return any(map(rate_words.names_figure, names))

    def for_offer(self, offer: str, offers: Sequence[str]) -> dict[str, FigureColumn]:
        """The column of each figure for one of the `offers` that have a column of prices."""
        chosen = {}
        for figure in FIGURES:
            if figure in self._named and self._holds_for(self._named[figure], offer, offers):
                column = self._named[figure]
                is_own = _fit(self._rest(column), offer) in (_SAME_OFFER, _RELATED_OFFER)
                chosen[figure] = FigureColumn(column, is_own, is_named=True)
            elif ranked := self._ranked(figure, offer):
                fit, best = ranked[0][0][0], ranked[0][1]
                comments = [c for _, c in self._ranked("comments", offer) if c.rest == best.rest]
                extra = comments[0].column if comments and best.measure == "likes" else None
                chosen[figure] = FigureColumn(best.column, fit <= _RELATED_OFFER, extra)
                self._warn_of_rivals(figure, [c for rank, c in ranked if rank == ranked[0][0]])
        return chosen

    def _ranked(self, figure: str, offer: str) -> list[tuple[tuple[int, int, bool], _Candidate]]:
        measures = _MEASURES[figure]
        ranked = [
            ((fit, measures.index(c.measure), not self._is_rate(c)), c)
            for c in self._candidates
            if c.measure in measures and (fit := _fit(c.rest, offer)) is not None
        ]
        return sorted(ranked, key=lambda each: each[0])

    def _is_rate(self, candidate: _Candidate) -> bool:
        return vocab.has(self._sheet.name(candidate.column), rate_words.RATE)

    def _rest(self, column: int) -> frozenset[str]:
        name = self._sheet.name(column)
        heading = rate_words.figure_in(name)
        return heading.rest if heading else rate_words.offer_words(name)

    def _holds_for(self, column: int, offer: str, offers: Sequence[str]) -> bool:
        """A column that an option names is for all offers, unless its heading picks some."""
        fits = {each: _fit(self._rest(column), each) for each in offers}
        own = [each for each, fit in fits.items() if fit in (_SAME_OFFER, _RELATED_OFFER)]
        return offer in own or not own

    def _is_total(self, candidate: _Candidate, followers: pl.Series) -> bool:
        name = self._sheet.name(candidate.column)
        most = _MOST_PER_FOLLOWER.get(candidate.measure)
        if not most or candidate.rest - {"video"} or vocab.has(name, rate_words.AVERAGE):
            return False
        is_above = (candidate.numbers > most * followers).drop_nulls()
        if is_total := 2 * is_above.sum() > len(is_above):
            figure = "views" if candidate.measure == "views" else "engagement"
            self.warnings.append(
                f"{self._sheet.table.file}: column {name!r} is far above the followers, as a total "
                f"over all posts would be, and was not used; if it is for one post, name it with "
                f"--{figure}-column."
            )
        return is_total

    def _warn_of_rivals(self, figure: str, equals: list[_Candidate]) -> None:
        best, sheet = equals[0], self._sheet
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
