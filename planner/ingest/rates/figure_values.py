"""A column of followers, views or engagement -> numbers, or a refusal with the lines."""

from dataclasses import dataclass, field

import polars as pl

from planner.core.errors import InputError
from planner.ingest.rates.columns.figure_columns import FigureColumn
from planner.ingest.tables import rate_words
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.sheet import Sheet
from planner.ingest.tables.table import LINE
from planner.ingest.values.counts import read_counts, read_rates

RATE = "engagement_rate"

_MOST_PEOPLE = 1e10
_USUAL_RATES = (0.001, 0.2)  # for a sheet's median


@dataclass
class FigureReader:
    """Unless `strict`, an impossible number is a blank with a warning: the prices are of use."""

    sheet: Sheet
    rows: pl.DataFrame
    strict: bool
    warnings: list[str] = field(default_factory=list)

    def read(self, columns: dict[str, FigureColumn]) -> dict[str, pl.Series]:
        """People for each figure, but under RATE where engagement is a share of the followers."""
        found: dict[str, pl.Series] = {}
        for figure, chosen in columns.items():
            if figure == "engagement" and self._is_rate(chosen.column, found.get("followers")):
                figure, numbers = RATE, self._rates(chosen.column)
            else:
                numbers = self._counts(chosen.column, whole=figure == "followers")
            if chosen.comments is not None:
                numbers += self._counts(chosen.comments).fill_null(0)
            if chosen.is_named and not numbers.count():
                raise InputError(
                    f"{self.sheet.table.file} has no number in column "
                    f"{self.sheet.label(chosen.column)!r}; write them like 45000, 45K or 3.4%, or "
                    "name another column."
                )
            found[figure] = numbers
        return found

    def _counts(self, column: int, *, whole: bool = False) -> pl.Series:
        power = rate_words.power_in(self.sheet.name(column))
        counts = read_counts(self.rows[str(column)], power=power, whole=whole)
        faults = {"is more people than there are": counts > _MOST_PEOPLE}
        if whole and not power:  # 45.5 has lost its K
            split = "is no whole number (a column of thousands is headed like 'Followers (K)')"
            faults[split] = (counts < 1000) & (counts % 1 > 0)
        return self._checked(column, counts, faults)

    def _rates(self, column: int) -> pl.Series:
        texts, name = self.rows[str(column)], self.sheet.name(column)
        rates, in_percent = read_rates(texts, in_percent=rate_words.has(name, rate_words.PERCENT))
        rates = self._checked(column, rates, {"is over 100%": rates > 1})
        typical, (least, most) = _median(rates), _USUAL_RATES
        is_odd = 0 < typical < least if in_percent else typical > most
        is_marked = texts.str.contains("%")
        if is_marked.any() and len(
            bare := texts.filter(~is_marked & rates.is_between(1e-9, 0.002))
        ):
            self._warn(
                column,
                f"has percentages, so {bare[0]!r} was read as {bare[0]}%; if that is wrong, write "
                "each rate with a % sign.",
            )
        if is_odd and not is_marked.any():
            self._warn(
                column,
                f"was read as {'percentages' if in_percent else 'fractions'}, which makes the "
                f"usual engagement rate {100 * typical:.3g}%; if that is wrong, write each rate "
                "with a % sign.",
            )
        return rates

    def _is_rate(self, column: int, followers: pl.Series | None) -> bool:
        """A heading like "Engagement" can be either. Small numbers beside large ones are rates."""
        texts, name = self.rows[str(column)], self.sheet.name(column)
        if rate_words.has(name, rate_words.RATE) or texts.str.contains("%").any():
            return True
        heading = rate_words.figure_in(name)
        counts = read_counts(texts, power=rate_words.power_in(name))
        is_count = rate_words.has(name, vocab.word_set("count engagements interactions likes like"))
        if followers is None or is_count or (heading and heading.measure != "engagement"):
            return False
        if _median(counts) > 100:
            return False
        if (counts < 1).all():
            return True
        is_fractional = _median((counts % 1 > 0).cast(pl.Float64)) > 0 and not (counts > 100).any()
        is_rate = is_fractional or _median(counts / followers) < _USUAL_RATES[0]
        taken, other = ("rates", "Engagements") if is_rate else ("counts", "Engagement rate")
        self._warn(column, f"was read as {taken}; if that is wrong, head it {other!r}.")
        return is_rate

    def _checked(
        self, column: int, numbers: pl.Series, impossible: dict[str, pl.Series]
    ) -> pl.Series:
        texts, label = self.rows[str(column)], self.sheet.label(column)
        is_unread = numbers.is_null() & ~texts.str.to_lowercase().is_in(vocab.MISSING)
        faults = {"is negative": numbers < 0, **impossible, "is no number": is_unread}
        for fault, is_faulty in faults.items():
            if (found := self.rows.filter(is_faulty)).is_empty():
                continue
            where, text = self.sheet.table.where(found[LINE]), found[str(column)][0][:40]
            cause = f"{where}: {text!r} in column {label!r} {fault}"
            if self.strict and is_faulty is not is_unread:
                raise InputError(f"{cause}; correct it, or leave it blank to have it estimated.")
            self.warnings.append(f"{cause}, and was taken as blank; correct it if you can.")
        return pl.select(pl.when(~pl.any_horizontal(*faults.values())).then(numbers)).to_series()

    def _warn(self, column: int, text: str) -> None:
        self.warnings.append(f"{self.sheet.table.file}: column {self.sheet.label(column)!r} {text}")


def _median(numbers: pl.Series) -> float:
    return float(numbers.fill_nan(None).to_frame().median().item() or 0)
