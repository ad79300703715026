"""Creator sheets small enough to value by enumeration, with none of the planner's mathematics."""

import math
import random
from dataclasses import dataclass, field
from decimal import Decimal

from planner.campaign.planning import evaluate, make_plan
from planner.core.options import IngestOptions, PlanOptions
from planner.core.workers import Workers
from planner.loading.intake import ingest_files
from planner.store import Database
from tests.tiny import subsets


def dataset_of(folder, sheet, lists=None, **options):
    """What the planner makes of a sheet's text, and of {creator: followers}."""
    (folder / "sheet.csv").write_text(sheet)
    pairs = [f"{fan},{creator}\n" for creator, fans in (lists or {}).items() for fan in fans]
    (folder / "lists.csv").write_text("follower,followee\n" + "".join(pairs))
    database = Database(folder / f"{len(list(folder.iterdir()))}.duckdb")
    edges = [folder / "lists.csv"] if pairs else []
    ingest_files(database, edges, folder / "sheet.csv", IngestOptions(**options))
    return database.load_dataset()


def plan_on(dataset, budget=None, *, picks=None, insights=False, objective="reach", **options):
    budget = None if budget is None else Decimal(budget)
    options = PlanOptions(budget=budget, objective=objective, **options)
    if picks:
        return evaluate(dataset, picks, options, Workers(1), insights=insights)
    return make_plan(dataset, options, Workers(1), insights=insights)


def bought_by(plan):
    return frozenset((seed.user, offer.name) for seed in plan.seeds for offer in seed.offers)


@dataclass
class TinySheet:
    """`offers` maps (creator, offer) to (price, views). Lists are whole, and may hold creators."""

    followers: dict
    offers: dict
    fit: dict
    lists: dict = field(default_factory=dict)

    @classmethod
    def random(cls, seed, creators=4, lists=True):
        """Some offers are free, some reach everyone, and some more people than follow."""
        rng = random.Random(seed)
        names = [f"c{number}" for number in range(creators)]
        people = [*names, *(f"fan{number}" for number in range(10))]
        fans = {c: rng.sample([p for p in people if p != c], rng.randint(2, 9)) for c in names}
        offers = {
            (c, offer): (
                rng.choice([0, *range(1, 9)]),
                rng.choice([len(fans[c]), rng.randint(1, 12)]),
            )
            for c in names
            for offer in rng.sample(["post", "reel", "story"], rng.choice([1, 1, 2, 3]))
        }
        fit = {c: rng.choice([1, 1, 0.5, 0.2]) for c in names}
        return cls({c: len(fans[c]) for c in names}, offers, fit, fans if lists else {})

    def dataset(self, folder):
        rows = [
            f"{c},{offer},{price},{self.followers[c]},{views},{self.fit[c]:.0%}\n"
            for (c, offer), (price, views) in self.offers.items()
        ]
        header = "handle,deliverable,price,followers,views,UK share\n"
        return dataset_of(folder, header + "".join(rows), self.lists)

    def pool(self, creator):
        views = [views for (c, _), (_, views) in self.offers.items() if c == creator]
        return max(self.followers[creator], *views)

    def reach(self, bought, market_size=None):
        seen = {
            c: self.fit[c]
            * (1 - math.prod(1 - self.offers[b][1] / self.pool(c) for b in bought if b[0] == c))
            for c in self.followers
        }
        if market_size:
            missed = math.prod(1 - seen[c] * self.pool(c) / market_size for c in seen)
            return market_size * (1 - missed)
        total = sum(seen[c] * (self.pool(c) - len(self.lists.get(c, ()))) for c in seen)
        for person in set().union(*self.lists.values()):
            own = [offer for offer in self.offers if offer[0] == person]
            if len(own) < 2 and not set(own) & set(bought):
                total += 1 - math.prod(1 - seen[c] for c in seen if person in self.lists[c])
        return total

    def optimum(self, budget, max_seeds=None, include=(), market_size=None):
        return max(
            self.reach(bought, market_size)
            for bought in subsets(self.offers)
            if sum(self.offers[b][0] for b in bought) <= budget
            and len({creator for creator, _ in bought}) <= (max_seeds or len(bought))
            and bought >= set(include)
        )
