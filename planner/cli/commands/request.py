"""From what was typed to what was meant: amounts, and users named directly or in files."""

import contextlib
import os
import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path

import polars as pl

from planner.campaign.evidence import default_objective
from planner.cli.flags.groups import Typed
from planner.cli.text import as_typed
from planner.core.dataset import Dataset
from planner.core.errors import InputError, OptionError
from planner.core.flags import options_in
from planner.core.options import PlanOptions, provisional_objective
from planner.core.phrases import listing
from planner.ingest.values.amounts import parse_amount
from planner.ingest.values.currency import same_currency
from planner.ingest.values.ids import user_key
from planner.ingest.values.times import TimeColumn

_MAYBE_THOUSANDS = re.compile(r"\d{1,3}\.\d{3}")
_LIST_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".json", ".parquet")


class Request:
    """The options are checked before any data is loaded, and completed against it afterwards."""

    def __init__(self, typed: Typed) -> None:
        self._currencies: dict[str, str] = {}
        self._objective, given = typed.get("objective"), dict(typed)
        if "observed" in typed and typed.get("strength", 1) != 1:
            raise OptionError("--observed finds the --strength; give only one of them.")
        self.gives_strength = "strength" in typed
        self.warnings: list[str] = []
        if budgets := [self._amount("--budget", text) for text in typed.get("budget", ())]:
            given["budget"] = budgets[-1]
            if len(set(budgets)) > 1:
                texts = typed["budget"]
                self.warnings.append(
                    f"The budget is given as {listing(texts)}; {texts[-1]} is used."
                )
        for each in options_in(PlanOptions):
            if each.kind in (Decimal, float) and isinstance(text := typed.get(each.name), str):
                read = self._amount if each.kind is Decimal else self._number
                if each.is_share and text.endswith("%"):
                    given[each.name] = float(Decimal(str(read(each.flag, text[:-1]))) / 100)
                else:
                    given[each.name] = read(each.flag, text)
        given.setdefault("objective", provisional_objective(typed))
        self.options = PlanOptions(**given)

    def in_its_currency(self, dataset: Dataset) -> Dataset:
        """Quotes that name no currency are shown in the budget's."""
        source = dataset.source
        if source.currency or source.prices_estimated or "--budget" not in self._currencies:
            return dataset
        return replace(
            dataset, source=replace(source, budget_currency=self._currencies["--budget"])
        )

    def options_for(self, dataset: Dataset) -> PlanOptions:
        quoted = dataset.source.currency
        whose = "the rate card's prices are" if dataset.source.quoted_currency else "the budget is"
        for flag, currency in self._currencies.items():
            if quoted and not same_currency(currency, quoted):
                raise InputError(
                    f"{flag} is in {currency}, but {whose} in {quoted}; "
                    f"give the amount in {quoted}."
                )
        return replace(
            self.options,
            objective=self._objective or default_objective(dataset, self.options),
            include=users_named(self.options.include, dataset),
            exclude=users_named(self.options.exclude, dataset, whole_people=True),
        )

    def _amount(self, flag: str, text: str) -> Decimal:
        try:
            amount, currency = parse_amount(text, per_person=flag == "--value")
        except OptionError as error:
            raise OptionError(f"{flag} {error}") from error
        if currency:
            self._currencies[flag] = currency
        return amount

    def _number(self, flag: str, text: str) -> float:
        """A plain number, or else one written as money is: 2k, 1,500, $2.50."""
        if not _MAYBE_THOUSANDS.fullmatch(text):
            with contextlib.suppress(ValueError):
                return float(text)
        return float(self._amount(flag, text))


def split_of(text: str | None) -> float | datetime | None:
    """--split: a share such as 0.6 or 60%, or a time as a log would write it."""
    if text is None:
        return None
    number = re.fullmatch(r"(\d{0,3}(?:[.,]\d+)?) ?(%?)", text.strip())
    if number and number[1]:
        share = float(number[1].replace(",", ".")) / (100 if number[2] else 1)
        if 0 < share < 1:
            return share
    elif not re.fullmatch(r"[-+\d.,e]{1,7}", text.strip()):  # a year is no Unix time
        readings = set(TimeColumn([text]).read(pl.Series([text])).row(0)) - {None}
        if len(readings) > 1:
            raise OptionError(
                f"--split {text!r} could be day or month first; write it like 2026-03-01."
            )
        if readings:
            time: datetime = readings.pop()
            return time.astimezone(UTC)
    raise OptionError(
        f"--split is {text!r}; give a share of the posts between 0 and 1, such as 0.6, "
        "or a date such as 2026-03-01."
    )


def users_named(
    entries: Iterable[str], dataset: Dataset, *, whole_people: bool = False
) -> tuple[str, ...]:
    """Replace each file by the users in it. A user's handle wins over a file of that name.

    An export names what it bought from each, which counts unless `whole_people` are meant.
    """
    keys, exact, offers = dataset.users["key"], dataset.source.exact_ids, False
    if (sheet := dataset.sheet) is not None:  # a creator needs no ties
        keys, offers = (
            pl.concat([keys, sheet["key"]]),
            sheet["offer"].count() > 0 and not whole_people,
        )

    def is_user(entry: str) -> bool:
        return pl.select(user_key(pl.lit(as_typed(entry)), exact=exact)).item() in keys

    handles: list[str] = []
    for entry in entries:
        is_file = os.access(entry, os.F_OK) and not Path(entry).is_dir()
        if (is_file or entry.lower().endswith(_LIST_SUFFIXES)) and not is_user(entry):
            from planner.ingest.rates.user_list import read_user_list  # most plans read no file

            handles += read_user_list(Path(entry), keys, exact=exact, offers=offers)
        else:
            handles.append(as_typed(entry))
    return tuple(handles)
