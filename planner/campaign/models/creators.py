"""Followers, reach and engagement: the distinct people whom creators' own pieces get to."""

import numpy as np

from planner.audiences.posts import PostPools
from planner.campaign.baselines import Rankings
from planner.campaign.ground_set import Users
from planner.campaign.instance import Instance
from planner.campaign.models.model import ExactModel
from planner.campaign.scores import Measurement
from planner.core.errors import InputError
from planner.core.record import Overlap, Risk
from planner.core.workers import Workers
from planner.diffusion.pool import Pool


class CreatorModel(ExactModel):
    def __init__(self, instance: Instance, workers: Workers, pool: Pool) -> None:
        figure, evidence = instance.options.spec.figure, instance.evidence
        assert figure is not None
        self._instance, self._pools = instance, evidence.pools(figure)
        self._check_market(figure)
        workers.progress("Working out how audiences overlap")
        super().__init__(self._pools.objective(figure, evidence.worth))

    def risk(self, measured: Measurement, baselines: Rankings) -> Risk | None:
        """Only a log shows how much a creator's posts vary."""
        if not isinstance(self._pools, PostPools):
            return None
        hired = np.array(sorted(measured.users), np.int64)
        alone = self.objective.start().marginal_gains()[hired]
        luck = self._pools.luck(hired, alone, self._instance.options.random_seed)
        outcomes = np.sort(luck * measured.scores(measured.users))
        return Risk(outcomes=tuple(outcomes.tolist()), weaker=())

    def overlap(self, users: Users) -> Overlap:
        hired = np.array(users, np.int64)
        unknown = ~self._pools.known[np.unique(self._pools.creators.owners[hired])]
        return Overlap(
            source=self._pools.source,
            unknown=int(unknown.sum()),
            added_up=float(self.objective.start().marginal_gains()[hired].sum()),
        )

    def _check_market(self, figure: str) -> None:
        instance, pools = self._instance, self._pools
        sizes = (pools.sizes(figure) * pools.fit)[pools.creators.owners] * instance.hireable
        if sizes.max() > (market := instance.options.market_size or np.inf) * (1 + 1e-12):
            raise InputError(
                f"--market-size {market:,.0f} is smaller than the audience of "
                f"{instance.ground.handle(int(sizes.argmax()))!r} alone, {sizes.max():,.0f}; "
                "raise it, count only their share of the market with --fit, or --exclude them."
            )
