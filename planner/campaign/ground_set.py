"""What a plan chooses among: a network's users, or creators' offers. Element i is row i."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from planner.campaign.conditions import matching
from planner.campaign.traits import Traits, any_of
from planner.core.arrays import Flags, Floats, Ints
from planner.core.dataset import Dataset
from planner.core.errors import InputError

Elements = tuple[int, ...]  # elements; all are people unless creators have several offers


@dataclass(frozen=True, kw_only=True)
class GroundSet:
    """table: key, handle, name, cost, offer (its name, or null), listed (ties out), followers (null
    if unknown) and sheet_row (its row in `Creators.offers`, or null).
    """

    table: pl.DataFrame
    groups: Ints | None  # by element: its creator, if any has several offers
    allowed: Flags  # by --only
    dataset: Dataset
    traits: Traits

    @classmethod
    def of_offers(cls, dataset: Dataset, offers: pl.DataFrame, only: Sequence[str]) -> "GroundSet":
        table, people = offers.with_row_index("sheet_row"), offers["key"].rle_id().cast(pl.Int32)
        traits = Traits(table, dataset)
        return cls(
            table=table,
            groups=people.to_numpy(writable=True) if people.is_duplicated().any() else None,
            allowed=matching(traits, "--only", only),
            dataset=dataset,
            traits=traits,
        )

    @classmethod
    def of_users(
        cls, dataset: Dataset, offers: "GroundSet | None", only: Sequence[str]
    ) -> "GroundSet":
        """A user with several offers is hired for the largest that --only allows."""
        table = dataset.users.select("key", "handle", "name", "cost", listed="audience")
        if offers:
            largest = offers.table[np.argsort(~offers.allowed, kind="stable")].unique(
                "key", keep="first"
            )
            own = largest.select(
                "key",
                "cost",
                "offer",
                "platform",
                "followers",
                "sheet_row",
                "^.*_(plain|estimated)$",
            )
            table = table.drop("cost").join(own, on="key", how="left", maintain_order="left")
        else:
            table = table.with_columns(
                offer=pl.lit(None, pl.String),
                followers=pl.lit(None, pl.Float64),
                sheet_row=pl.lit(None, pl.UInt32),
            )
        traits = Traits(table, dataset)
        allowed = matching(traits, "--only", only)
        return cls(table=table, groups=None, allowed=allowed, dataset=dataset, traits=traits)

    @cached_property
    def audiences(self) -> Floats:
        """Followers where those are known, and otherwise ties out."""
        return self.table["followers"].fill_null(self.table["listed"]).to_numpy()

    @cached_property
    def people(self) -> Ints:
        """By element: the person whose it is."""
        return np.arange(len(self.table)) if self.groups is None else self.groups

    def handle(self, user: int) -> str:
        return str(self.table["handle"][user])

    def reference(self, user: int) -> str:
        """HANDLE or HANDLE:OFFER, as `find` takes it."""
        offer = self.table["offer"][user]
        return self.handle(user) + (f":{offer}" if offer else "")

    def among(self, offers: pl.DataFrame) -> Flags:
        """The elements whose key and offer are in this table."""
        rows = self.table.with_row_index().join(offers, ["key", "offer"], "semi", nulls_equal=True)
        return np.isin(np.arange(len(self.table)), rows["index"].to_numpy())

    def by_person(self, users: Iterable[int]) -> list[Elements]:
        """The elements of each person among these."""
        people: dict[int, Elements] = {}
        for user in users:
            person = user if self.groups is None else int(self.groups[user])
            people[person] = tuple(sorted([*people.get(person, ()), user]))
        return list(people.values())

    def siblings(self, user: int) -> Elements:
        """Every element of this one's person."""
        if self.groups is None:
            return (user,)
        return tuple(np.flatnonzero(self.groups == self.groups[user]).tolist())

    def find(self, names: Sequence[str], where: str, *, every_offer: bool = False) -> Elements:
        """The elements that HANDLE or HANDLE:OFFER name, each once, in the order named.

        A bare handle means the largest offer that --only allows, or `every_offer`. `where` says
        what named them, for the error.
        """
        found: list[int] = []
        handles = [name.rpartition(":")[0] for name in names]
        elements = self._rows_named([*names, *handles], self.table) if names else {}
        unknown = []
        for name, handle in zip(names, handles, strict=True):
            if rows := elements[name]:
                found += rows if every_offer else [max(rows, key=self.allowed.__getitem__)]
            elif elements[handle] and self.dataset.sheet is not None:
                found.append(self._offer_named(name, elements[handle], where))
            else:
                unknown.append(name)
        if unknown:
            self._explain(unknown, where, may_be_followers=every_offer)
        return tuple(dict.fromkeys(found))

    def _rows_named(self, names: list[str], table: pl.DataFrame) -> dict[str, list[int]]:
        """By the very handle, or by key."""
        from planner.ingest.values.ids import user_key  # most plans name nobody

        exact = self.dataset.source.exact_ids
        typed = pl.DataFrame({"handle": names}, schema={"handle": pl.String}).unique()
        typed = typed.with_columns(key=user_key(pl.first(), exact=exact))
        rows: dict[str, list[int]] = {name: [] for name in names}
        for column in ("key", "handle"):
            matches = typed.join(table.select(column).with_row_index(), on=column)
            rows |= dict(matches.group_by("handle").agg(pl.col("index").sort()).iter_rows())
        return rows

    def _offer_named(self, name: str, rows: list[int], where: str) -> int:
        """By its very name, or else the only one that has all those words: "reel" for "ig reel"."""
        from planner.ingest.recognise.heading import offer_name, offer_words

        handle, _, wanted = name.rpartition(":")
        offers = self.table[rows].select(pl.col("offer", "platform").fill_null(""))
        names, words = offers["offer"].to_list(), offer_words(wanted)
        alike = [
            n
            for n, row in enumerate(offers.rows())
            if words and words <= offer_words(" ".join(row))
        ]
        if offer_name(wanted) in filter(None, names):
            return rows[names.index(offer_name(wanted))]
        if len(alike) != 1:
            has = any_of(names) if all(names) else "no named offers"
            raise InputError(
                f"{name!r} in {where} is not on offer in this plan; {handle} has {has}."
            )
        return rows[alike[0]]

    def _explain(self, unknown: list[str], where: str, *, may_be_followers: bool) -> None:
        """Refuse names that are no element. A mere follower may be excluded, to no effect."""
        from planner.ingest.values.ids import nearest_handles

        users = self._rows_named(unknown, self.dataset.users)
        strangers = [name for name in unknown if not users[name]]
        if strangers and (sheet := self.dataset.sheet) is not None:
            on_sheet = self._rows_named(strangers, sheet)
            if not may_be_followers and on_sheet[strangers[0]]:
                raise InputError(
                    f"{strangers[0]!r} in {where} is on the sheet but has no ties, so a network "
                    "objective can't hire them; use --objective followers, reach or engagement."
                )
            strangers = [name for name in strangers if not on_sheet[name]]
        if strangers:
            nearest = nearest_handles(
                strangers[0], self.table["handle"].unique(maintain_order=True)
            )
            remedy = f"did you mean {any_of(nearest)}?" if nearest else "check the spelling."
            others = f" (nor are {len(strangers) - 1} more)" if len(strangers) > 1 else ""
            place = f"in the {self.dataset.source.kind}"
            raise InputError(f"{strangers[0]!r} in {where} is not {place}{others}; {remedy}")
        if not may_be_followers:
            raise InputError(
                f"{unknown[0]!r} has no price and no audience, so can't be hired; "
                f"add them to the creator sheet, or take them out of {where}."
            )
