"""What the stored data says of whom a hire reaches, and what reaching each person is worth."""

from functools import cached_property

import numpy as np

from planner.audiences.creators import Creators
from planner.audiences.lists import ListPools
from planner.audiences.pools import MarketPools, Pools
from planner.audiences.posts import PostPools
from planner.campaign.conditions import cells_of, fit_of, matching
from planner.campaign.defaults import better_objective, creator_sheet
from planner.core.arrays import Flags, Floats
from planner.core.dataset import Dataset
from planner.core.errors import InputError
from planner.core.options import PlanOptions
from planner.network.network import Network


class Evidence:
    """`creators` is None where there is only a network, and the objective needs no more."""

    def __init__(self, dataset: Dataset, options: PlanOptions) -> None:
        self._dataset, self._options = dataset, options
        self.network = Network.of(dataset)
        figure, sheet = options.spec.figure, creator_sheet(dataset)
        self.creators: Creators | None = None
        if figure or sheet is not None:
            self.creators = Creators.of(dataset, sheet, figure or "views")
            self.fit = fit_of(self.creators.offers, cells_of(dataset), options.fit)
            if options.market_size:
                self._pools: Pools = MarketPools(
                    self.creators, self.fit.shares, options.market_size
                )
            else:
                lists = None if dataset.log else self.network
                self._pools = ListPools(self.creators, self.fit.shares, lists)
        self._check_support()

        named = not figure or self.pools(figure).source.names_people
        own_values = named and dataset.users["value"].is_not_null().any()
        self.in_money = options.value is not None or own_values
        self.is_uniform = not (own_values or options.audience)  # everyone is worth the same
        if options.audience and not named:
            raise InputError(
                "--audience selects people by name, which takes whole follower lists or posts; "
                "to count a share of each creator's audience, use --fit COLUMN."
            )
        self.values = self._values(own_values)  # by user
        self.counted: Flags = self.values > 0

    def pools(self, figure: str) -> Pools:
        """The best evidence on the overlap of this figure. There must be `creators`."""
        return (self.learned if figure == "engagement" else None) or self._pools

    @cached_property
    def learned(self) -> PostPools | None:
        if not (self.creators and self._dataset.log):
            return None
        return PostPools(self.creators, self.fit.shares, self.network, self._dataset.log)

    @property
    def worth(self) -> Floats | float:
        """`values`, as one number where everyone is worth the same."""
        return float(self.values[0]) if self.is_uniform else self.values

    def _values(self, own_values: bool) -> Floats:
        """A user's own value, else --value. Beside values in money, a blank is worth nothing."""
        users, options = self._dataset.users, self._options
        default = options.value or (0.0 if self.in_money else 1.0)
        own = users["value"].fill_null(default) if own_values else np.full(len(users), default)
        wanted = matching(users, cells_of(self._dataset), "--audience", options.audience)
        values: Floats = np.asarray(own, np.float64) * wanted
        if not values.any():
            raise InputError(
                "Everyone who counts has a value of 0 or none; "
                "fill in the rate card's value column, or give --value."
            )
        return values

    def _check_support(self) -> None:
        figure, objective = self._options.spec.figure, self._options.objective
        if figure and self._options.market_size and self.pools(figure) is self.learned:
            raise InputError(
                "--market-size guesses at overlap, which the log of posts measures; leave it out."
            )
        if figure and np.isnan(self.pools(figure).figures(figure)).all():
            lack = f"needs each creator's {figure}, which the stored data lacks"
            bring = f"a sheet that has them, naming the column with --{figure}-column if need be"
        elif not figure and not self._dataset.source.ties:
            lack, bring = "needs a network, and the stored data has no ties", "an edge list"
        else:
            return
        better = better_objective(self._dataset)
        instead = f"use --objective {better}" if better else "leave out --objective"
        raise InputError(f"The {objective} objective {lack}; {instead}, or ingest {bring}.")
