"""A log of responses, cut in two. Late responses to early posts are on neither side."""

from collections.abc import Iterator
from datetime import datetime
from functools import cached_property

import numpy as np
import polars as pl

from planner.audiences.responses import ResponsePools
from planner.campaign.analysis.backtest.history import History, Replay, counts_by_offer
from planner.campaign.evidence.sheet import SheetEvidence
from planner.core.arrays import Flags
from planner.core.dataset import Dataset, PostLog
from planner.core.errors import InputError
from planner.core.phrases import count
from planner.network.assembly import assemble
from planner.network.network import Network


class LogHistory(History):
    needed = "a response"

    @cached_property
    def _stored(self) -> PostLog:
        assert self.dataset.log
        return self.dataset.log

    @cached_property
    def _log(self) -> PostLog:
        """With a time on every response to a timed post."""
        responses = self._stored.responses
        filled = responses["time"].fill_null(self.times.gather(responses["post"]))
        return PostLog(self._stored.posts, responses.with_columns(time=filled))

    @property
    def times(self) -> pl.Series:
        return self._stored.posts["time"]

    def before(self, cut: datetime) -> tuple[Dataset, Flags]:
        log, is_early = self._log, pl.col("time") < cut
        earlier = self._dataset_of(PostLog(log.posts, log.responses.filter(is_early)), is_early)
        posting = self.dataset.users["key"].gather(log.posts.filter(~is_early)["author"].unique())
        answered = earlier.users.filter(pl.col("audience") > 0)["key"]
        keys = self.evidence.creators.offers["key"]
        return earlier, (keys.is_in(posting.implode()) & keys.is_in(answered.implode())).to_numpy()

    def replay(self, past: SheetEvidence, cut: datetime) -> Replay:
        later, worth = self._dataset_of(self._log, pl.col("time") >= cut), self.evidence.worth
        assert later.log is not None
        if past.in_money != self.evidence.in_money:
            raise InputError("Nobody with a value took part before the split; give --value.")
        if not isinstance(worth, float):
            numbers = self.dataset.users.select("key").with_row_index()
            worth = worth[later.users.join(numbers, "key", maintain_order="left")["index"]]
        creators, posts = past.creators.among(later.users), later.log.posts
        pools = ResponsePools(creators, past.fit.shares, Network.of(later), later.log, replay=True)
        responders = np.bincount(later.log.responses["post"], minlength=posts.height)
        posts = pl.DataFrame({"key": later.users["key"][posts["author"]], "count": responders})
        return Replay(
            objective=pools.objective("engagement", worth),
            counts=counts_by_offer(creators.offers, posts, "key"),
        )

    def warnings(self, past: SheetEvidence) -> Iterator[str]:
        responses = self._log.responses
        if assumed := responses["time"].count() - self._stored.responses["time"].count():
            yield (
                f"The back-test gives {count(assumed, 'response')} with no time the time of the "
                "post."
            )
        elif (responses["time"] == self.times.gather(responses["post"])).all():
            yield (
                "No response is timed later than its post, so one that came late to an early post "
                "counts as early."
            )
        if past.ground.groups is not None or past.options.fit:
            yield (
                "The log shows neither the kind of a post nor who fits, so what happened is scaled "
                "by the sheet's figures for smaller offers and for --fit, as the plan is."
            )

    def _dataset_of(self, log: PostLog, wanted: pl.Expr) -> Dataset:
        """As if only these posts had been ingested, so that estimated prices rest on them alone."""
        from planner.network.post_log import network_of_log  # other plans need no igraph

        kept = log.posts.select(wanted.fill_null(False)).to_series()
        numbers = kept.cum_sum().cast(pl.Int32) - 1
        responses = log.responses.filter(kept.gather(log.responses["post"]))
        responses = responses.with_columns(post=numbers.gather(responses["post"]))
        whole, part = self.dataset, PostLog(log.posts.filter(kept), responses)
        return assemble(network_of_log(whole.users, part, whole.source.exact_ids), whole.catalogue)
