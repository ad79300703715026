"""A problem instance: a dataset under one plan's rules: who may be hired, and who counts."""

from decimal import Decimal
from functools import cached_property

import numpy as np

from planner.campaign.lookup import find_audience, find_users
from planner.core import money
from planner.core.arrays import Flags, Floats, Ints
from planner.core.dataset import Dataset
from planner.core.errors import InputError
from planner.core.options import PlanOptions
from planner.core.record import Hire
from planner.network.network import Network
from planner.network.pricing import Prices
from planner.solve.objective import Boundable
from planner.solve.problem import Problem

Users = tuple[int, ...]


class Instance:
    def __init__(self, dataset: Dataset, options: PlanOptions) -> None:
        self.dataset, self.options = dataset, options
        self.network = Network.of(dataset)
        self.audiences: Ints = dataset.users["audience"].to_numpy()

        self.prices = Prices.of(dataset.users["cost"])
        self.quoted: Flags = self.prices.known & (dataset.source.rate_card is not None)
        if options.estimate_missing and not self.prices.known.all():
            self.prices = self.prices.with_missing_estimated(self.audiences)

        self.in_money = options.value is not None or dataset.users["value"].is_not_null().any()
        self.values = self._values()
        self.counted: Flags = self.values > 0

        self.required = find_users(dataset, options.include, "--include")
        excluded = find_users(dataset, options.exclude, "--exclude")
        self._check_rules(excluded)
        self.hireable: Flags = self.prices.known.copy()
        self.hireable[list(excluded)] = False
        self.eligible = np.setdiff1d(np.flatnonzero(self.hireable), self.required, True)
        self.max_size = options.max_seeds and options.max_seeds - len(self.required)

    def problem(self, objective: Boundable, budget: Decimal) -> Problem[Boundable]:
        return Problem(
            objective=objective,
            costs=self.prices.units,
            eligible=self.eligible,
            budget=self.prices.in_units(budget - self.prices.total(self.required)),
            max_size=self.max_size,
            required=self.required,
        )

    @cached_property
    def counted_audiences(self) -> Ints:
        return self.audiences if self.counted.all() else self.network.audiences(self.counted)

    @cached_property
    def least_budget(self) -> Decimal:
        """The smallest budget that keeps the rules and hires somebody."""
        if self.required:
            return self.prices.total(self.required)
        if not len(self.eligible):
            raise InputError(
                "Nobody can be hired, because every user is unpriced or excluded; "
                "add prices with `planner ingest --costs FILE`, or exclude fewer users."
            )
        return self.prices.in_money(int(self.prices.units[self.eligible].min()))

    def check_budget(self, budget: Decimal) -> None:
        if budget >= self.least_budget:
            return
        currency = self.dataset.source.currency
        given, least = (money.show(m, currency, in_full=True) for m in (budget, self.least_budget))
        if self.required:
            raise InputError(
                f"The included users cost {least}, more than the budget of {given}; "
                "raise --budget or include fewer users."
            )
        raise InputError(f"A budget of {given} buys nobody; raise --budget to at least {least}.")

    def check_list(self, users: Users) -> None:
        """Someone's own list must keep the rules, or no comparison with it would be fair."""
        self._check_priced(users)
        if banned := [user for user in users if not self.hireable[user]]:
            raise InputError(
                f"{self.handle(banned[0])!r} is in both the list and --exclude; remove one of them."
            )
        if missing := [user for user in self.required if user not in users]:
            raise InputError(
                f"{self.handle(missing[0])!r} is in --include but not in the list; add it there."
            )
        self._check_size(users, "The list")

    def handle(self, user: int) -> str:
        return str(self.dataset.users["handle"][user])

    def hire(self, user: int) -> Hire:
        return Hire(
            user=self.handle(user),
            name=self.dataset.users["name"][user],
            cost=self.prices.total([user]),
            estimated=not self.quoted[user],
        )

    def _values(self) -> Floats:
        """A user's own value, else --value. Beside values in money, a blank is worth nothing."""
        default = self.options.value or (0.0 if self.in_money else 1.0)
        own = self.dataset.users["value"].fill_null(default).to_numpy()
        values: Floats = own * find_audience(self.dataset, self.options.audience)
        if not values.any():
            raise InputError(
                "Everyone who counts has a value of 0 or none; "
                "fill in the rate card's value column, or give --value."
            )
        return values

    def _check_rules(self, excluded: Users) -> None:
        if both := sorted(set(self.required) & set(excluded)):
            raise InputError(
                f"{self.handle(both[0])!r} is in both --include and --exclude; remove one of them."
            )
        self._check_size(self.required, "--include")
        self._check_priced(self.required)

    def _check_size(self, users: Users, where: str) -> None:
        if len(users) > (self.options.max_seeds or np.inf):
            raise InputError(
                f"{where} names {len(users)} users but --max-seeds allows "
                f"{self.options.max_seeds}; raise --max-seeds or name fewer users."
            )

    def _check_priced(self, users: Users) -> None:
        for user in users:
            if not self.prices.known[user]:
                raise InputError(
                    f"{self.handle(user)!r} has no price, so can't be hired; "
                    "add one to the rate card, or use --estimate-missing."
                )
