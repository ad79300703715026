"""A problem instance: a dataset under one plan's rules, with who may be hired and at what price."""

from collections.abc import Callable, Collection
from copy import copy
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from planner.campaign.evidence import evidence_for
from planner.campaign.ground_set import Elements
from planner.campaign.rules.clashes import refusal, smallest_clash
from planner.campaign.rules.rows import RuleRows
from planner.campaign.traits import Traits
from planner.core import money
from planner.core.arrays import Flags
from planner.core.catalogue.schema import PRICE_BASIS
from planner.core.dataset import Dataset
from planner.core.errors import InputError
from planner.core.options import PlanOptions
from planner.core.record import Hire, Purchase, Rule
from planner.network.pricing import Prices
from planner.solve.objective import Boundable
from planner.solve.problem import FeasibleSets, Problem


class Instance:
    """Its arrays go by element of the ground set."""

    def __init__(
        self, dataset: Dataset, options: PlanOptions, among: pl.DataFrame | None = None
    ) -> None:
        """`among` has the key and offer of all that may be hired, where that is limited."""
        self.dataset, self.options = dataset, options
        self.evidence = evidence = evidence_for(dataset, options)
        if options.profit and not evidence.in_money:
            raise InputError(
                f"--profit needs results in money, and these are in {evidence.unit.many}; "
                f"say what each {evidence.unit.each} is worth, as in --value 2.50."
            )
        self.ground, self.figures = evidence.ground, evidence.figures

        self.prices = Prices.of(self.ground.table["cost"])
        self.quoted: Flags = self.prices.known & (not dataset.source.prices_estimated)
        if (traits := Traits(self.ground.table, dataset)).has(PRICE_BASIS):
            bases = traits.cells("A plan", PRICE_BASIS)
            self.quoted[bases.filter(text="estimated")["row"].to_numpy()] = False
        if options.estimate_missing and not self.prices.known.all():
            self.prices = self.prices.with_missing_estimated(evidence.price_basis())
        self._own_prices = self.prices  # before extras and fees
        if options.has_fees:
            self.prices = self.prices.mapped(options.all_in)

        self.required = self.ground.find(options.include, "--include")
        excluded = self.ground.find(options.exclude, "--exclude", every_offer=True)
        self.hireable: Flags = self.prices.known & self.ground.allowed
        self.hireable[list(excluded)] = False
        if among is not None:
            self.hireable &= self.ground.among(among)
        self.check_hires(self.required, "--include")
        self.eligible = np.setdiff1d(np.flatnonzero(self.hireable), self.required, True)
        self.rules = RuleRows(options, self.ground, self.prices, self.hireable)
        self._any_sets: dict[Decimal, tuple[Elements | None, bool]] = {}

    def feasible_sets(self, budget: Decimal, without: Collection[int] = ()) -> FeasibleSets:
        """`without` has the places of rules to leave aside."""
        return FeasibleSets(
            costs=self.prices.units,
            eligible=self.eligible,
            budget=self.prices.in_units(budget - self.prices.total(self.required)),
            required=self.required,
            constraints=self.rules.constraints(budget, without),
        )

    def problem(self, objective: Boundable, budget: Decimal) -> Problem[Boundable]:
        charge = float(self.prices.in_money(1)) if self.options.profit else 0.0
        return Problem(**vars(self.feasible_sets(budget)), objective=objective, charge=charge)

    def any_plan(self, budget: Decimal) -> Elements | None:
        """Some users who, with the required ones, keep the rules."""
        if budget not in self._any_sets:
            self._any_sets[budget] = self.feasible_sets(budget).any_set()
        return self._any_sets[budget][0]

    def can_keep_rules(self, budget: Decimal) -> bool:
        return self.any_plan(budget) is not None

    def result(self, f: Callable[[Elements], float], users: Elements) -> float:
        """f(users), less their prices under --profit."""
        return self.options.result(f(users), self.prices.total(users))

    def with_options(self, **changes: Any) -> "Instance":
        """For options that change neither the evidence, the prices nor the rules."""
        twin = copy(self)
        twin.options = replace(self.options, **changes)
        return twin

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
        if budget < self.least_budget:
            raise self._too_small(budget)
        if not self.can_keep_rules(budget):
            raise self.clash(budget)

    def clashing(self, budget: Decimal) -> list[Rule]:
        """The fewest rules that no plan for this budget keeps."""
        rules = self.rules.rules

        def can_keep(kept: Collection[int]) -> bool:
            others = set(range(len(rules))).difference(kept)
            return self.feasible_sets(budget, others).any_set()[0] is not None

        return [rules[place] for place in smallest_clash(len(rules), can_keep)]

    def clash(self, budget: Decimal) -> InputError:
        clashing, options = self.clashing(budget), self.options
        shown = money.show(budget, self.dataset.source.currency, in_full=True)
        others = [f"--{name}" for name in ("only", "include", "exclude") if getattr(options, name)]
        is_proved = self._any_sets.get(budget, (None, True))[1]
        text = refusal(clashing, None if options.target else shown, others, is_proved=is_proved)
        for user in [user for user in self.required if len(self.ground.siblings(user)) > 1][:1]:
            text += f" --include takes {self._name(user)}; to take another offer, name that."
        return InputError(text)

    def _too_small(self, budget: Decimal) -> InputError:
        currency = self.dataset.source.currency
        given, least = (money.show(m, currency, in_full=True) for m in (budget, self.least_budget))
        least += " with fees and extras" * self.options.has_fees
        if self.required:
            return InputError(
                f"The included users cost {least}, more than the budget of {given}; "
                "raise --budget or include fewer users."
            )
        return InputError(f"A budget of {given} buys nobody; raise --budget to at least {least}.")

    def check_list(self, users: Elements) -> None:
        """Someone's own list must keep these rules, or no comparison with it would be fair."""
        if missing := [user for user in self.required if user not in users]:
            raise InputError(
                f"{self._name(missing[0])} is in --include but not in the list; add it."
            )
        self.check_hires(users, "the list")

    def people(self, users: Elements) -> int:
        return len(self.ground.by_person(users))

    def hire(self, users: Elements) -> Hire:
        """One person, for these of their elements."""
        table = self.ground.table
        named = [user for user in users if table["offer"][user]]
        return Hire(
            user=self.ground.handle(users[0]),
            name=table["name"][users[0]],
            cost=self._own_prices.total(users),
            estimated=not self.quoted[list(users)].all(),
            offers=tuple(
                Purchase(name=table["offer"][user], cost=self._own_prices.total([user]))
                for user in named
            ),
        )

    def _name(self, user: int) -> str:
        return repr(self.ground.reference(user))

    def check_hires(self, users: Elements, where: str) -> None:
        for user in users:
            if not self.prices.known[user]:
                raise InputError(
                    f"{self._name(user)} has no price, so can't be hired; "
                    "add one to the rate card, or use --estimate-missing."
                )
            if not self.ground.allowed[user]:
                raise InputError(
                    f"{self._name(user)} is in {where} but fails --only; remove one of them."
                )
            if not self.hireable[user]:
                raise InputError(
                    f"{self._name(user)} is in both {where} and --exclude; remove one of them."
                )
        if self.people(users) > (self.options.max_seeds or np.inf):
            raise InputError(
                f"There are {self.people(users)} users in {where} but --max-seeds allows "
                f"{self.options.max_seeds}; raise --max-seeds or name fewer users."
            )
