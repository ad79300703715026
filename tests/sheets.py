"""Creator sheets small enough to value by enumeration, with none of the planner's mathematics."""

import math
import random
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np

from planner.campaign.instance import Instance
from planner.campaign.models.model import modelled
from planner.campaign.planning import evaluate, make_plan
from planner.campaign.search import search
from planner.core.options import IngestOptions, PlanOptions
from planner.core.progress import silent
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


def random_sheet(creators):
    """Its text, prices and views. Prices go with followers, and views loosely so."""
    rng = np.random.default_rng(0)
    followers = rng.lognormal(10.5, 1.3, creators).astype(int) + 500
    views = (followers * rng.lognormal(-1, 0.8, creators)).astype(int)
    prices = ((20 + 0.08 * followers**0.75) * rng.lognormal(0, 0.4, creators)).astype(int)
    rows = "".join(f"c{u},{followers[u]},{views[u]},{prices[u]}\n" for u in range(creators))
    return "handle,followers,views,price\n" + rows, prices, views


def knapsack(prices, values, budget):
    best = np.zeros(budget + 1)
    for price, value in zip(prices, values, strict=True):
        if price <= budget:
            best[price:] = np.maximum(best[price:], best[:-price] + value)
    return best[-1]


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
        offers = {}
        for c in names:
            kinds = rng.sample(["post", "reel", "story"], rng.choice([1, 1, 2, 3]))
            views = rng.sample(range(1, 13), len(kinds))
            if rng.random() < 0.5 and len(fans[c]) not in views:
                views[0] = len(fans[c])
            offers |= {(c, k): (rng.randint(0, 8), n) for k, n in zip(kinds, views, strict=True)}
        fit = {c: rng.choice([1, 1, 0.5, 0.2]) for c in names}
        return cls({c: len(fans[c]) for c in names}, offers, fit, fans if lists else {})

    def dataset(self, folder, engagement=False):
        """With `engagement`, the sheet gives the views as engagements."""
        rows = [
            f"{c},{offer},{price},{self.followers[c]},{views},{self.fit[c]:.0%}\n"
            for (c, offer), (price, views) in self.offers.items()
        ]
        figure = "engagements" if engagement else "views"
        header = f"handle,deliverable,price,followers,{figure},UK share\n"
        return dataset_of(folder, header + "".join(rows), self.lists)

    def pool(self, creator):
        views = [views for (c, _), (_, views) in self.offers.items() if c == creator]
        return max(self.followers[creator], *views)

    def following(self, bought, uncounted=()):
        """The `followers` objective: every offer reaches its creator's whole list."""
        offers = {b: (price, self.followers[b[0]]) for b, (price, _) in self.offers.items()}
        return replace(self, offers=offers).reach(bought, uncounted=uncounted)

    def reach(self, bought, market_size=None, uncounted=()):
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
            if len(own) < 2 and not set(own) & set(bought) and person not in uncounted:
                total += 1 - math.prod(1 - seen[c] for c in seen if person in self.lists[c])
        return total

    def bound(self, folder, budget, **options):
        """As proved, before it is raised to the plan's own value."""
        instance = Instance(self.dataset(folder), PlanOptions(objective="reach", **options))
        with modelled(instance, Workers(1)) as model:
            return search(instance, model, Decimal(budget), silent).upper_bound

    def optimum(self, budget, max_seeds=None, include=(), market_size=None):
        return max(
            self.reach(bought, market_size)
            for bought in subsets(self.offers)
            if sum(self.offers[b][0] for b in bought) <= budget
            and len({creator for creator, _ in bought}) <= (max_seeds or len(bought))
            and bought >= set(include)
        )
