"""A shortlist and the objective on it, small enough for the report's editor to carry."""

import base64
import gzip
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

import numpy as np

from planner.campaign.ground_set import Elements
from planner.campaign.instance import Instance
from planner.campaign.models.model import Model
from planner.campaign.scores import everyone_in
from planner.campaign.search import Search
from planner.core.arrays import Floats, Ints
from planner.core.record import Candidate, Shortlist
from planner.objectives.merging import canonical
from planner.objectives.rows import Rows
from planner.solve.greedy import cap_multipliers, lazy_greedy
from planner.solve.knapsack import densities, nlargest
from planner.solve.linear.constraints import UNLIMITED
from planner.solve.problem import SeedSet
from planner.solve.shortlist import shortlist

FEW = 200  # with no more on offer than this, all are listed
MOST_HIRES, MOST_CANDIDATES = 2_000, 6_000
SAMPLED_ENTRIES, MOST_ENTRIES = 1_000_000, 10_000_000  # before equal rows are merged
MOST_ROW_BYTES = 2_500_000
# The editor is meant for half to twice the budget, and needs stand-ins at twice.
BUDGET_SHARES = (Decimal("0.5"), Decimal(1), Decimal("2.5"))
STRONGEST, PER_PRICE_BAND = 16, 6
MOST_FLOORS = 50  # that get stand-ins of their own


def editable(
    instance: Instance, model: Model, found: Search, advised: Elements
) -> Shortlist | None:
    """None if it would be too large. `advised` are those whom the report's advice names."""
    if len(found.measured.users) > MOST_HIRES:
        return None
    users = _candidates(instance, found, advised)
    if len(users) > MOST_CANDIDATES:
        return None
    form = model.restricted(found.measured, users, SAMPLED_ENTRIES).description()
    if len(form.rows.members.indices) > MOST_ENTRIES:
        return None
    rows = canonical(form.rows)
    if len(packed := _packed(rows)) > MOST_ROW_BYTES:
        return None
    rule_rows, counted_in = instance.rules.on(users)
    candidates = tuple(
        Candidate(
            **vars(instance.hire((user,))),
            member=int(member),
            chance=float(chance),
            audience=round(instance.ground.audiences[user]),
            included=user in instance.required,
            profile=instance.evidence.profile((user,)),
            rule_rows=own,
        )
        for user, member, chance, own in zip(
            users.tolist(), form.owners, form.chances, counted_in, strict=True
        )
    )
    return Shortlist(
        candidates=candidates,
        phi=form.phi,
        exponent=form.exponent,
        row_count=len(rows.roots),
        rows=packed,
        rule_rows=rule_rows,
        rules_go_by_price=instance.rules.go_by_price,
    )


def _candidates(instance: Instance, found: Search, advised: Elements) -> Ints:
    """The hires, whoever might replace or join them, and all their other offers."""
    if len(hireable := np.flatnonzero(instance.hireable)) <= FEW:
        return hireable
    users = everyone_in([found.measured.users, found.refined, advised, _promising(instance, found)])
    if (groups := instance.ground.groups) is not None:
        users = np.flatnonzero(np.isin(groups, groups[users]))
    return users[instance.hireable[users]]


def _promising(instance: Instance, found: Search) -> Ints:
    """Greedy's picks at several budgets, the strongest that each affords, and the best additions
    to the plan in each band of prices. Profit is left aside, since a price may fall.
    """
    budget = max(found.budget, instance.least_budget)
    units = instance.prices.in_units(budget * BUDGET_SHARES[-1])
    widest = replace(instance.problem(found.chosen_on, budget), budget=units, charge=0.0)
    if rules := widest.constraints:  # with room for as many again, to stand in
        highs = 2 * np.minimum(rules.highs, UNLIMITED // 2)
        widest = replace(widest, constraints=replace(rules, highs=highs))
    hired = np.setdiff1d(np.array(found.measured.users, np.int64), instance.required)
    listed = replace(widest, eligible=np.union1d(shortlist(widest), hired))
    picks: list[Iterable[int]] = []
    for share in BUDGET_SHARES:
        problem = replace(listed, budget=instance.prices.in_units(budget * share))
        for multiplier in cap_multipliers(problem):
            seed_set = SeedSet(problem)
            lazy_greedy(seed_set, multiplier)
            picks.append(seed_set.users)
        picks.append(_best(problem.candidates, problem.singleton_values, STRONGEST))

    users, costs = listed.candidates, listed.costs
    gains = SeedSet(listed, hired.tolist()).selection.marginal_gains()
    users = np.setdiff1d(users, hired)
    bands = np.frexp(costs[users])[1]
    for band in np.unique(bands):
        for merit in (gains, densities(np.maximum(gains, 0), costs)):
            picks.append(_best(users[bands == band], merit, PER_PRICE_BAND))
    if rules := listed.constraints:
        for row in rules.floors[:MOST_FLOORS]:
            helpers = np.intersect1d(rules.terms.users[rules.terms.entry_rows == row], users)
            for merit in (gains, densities(np.maximum(gains, 0), costs), -1.0 * costs):
                picks.append(_best(helpers, merit, PER_PRICE_BAND))
    return everyone_in(picks)


def _best(users: Ints, merit: Floats, count: int) -> Ints:
    return users[nlargest(merit[users], count)]


def _packed(rows: Rows) -> str:
    """As `Shortlist` describes. Planes of bytes compress better than whole numbers do."""
    indptr, members, w = rows.members
    steps = np.diff(members, prepend=0)
    steps[indptr[:-1]] = members[indptr[:-1]]
    arrays = [
        rows.weights.astype("<f8"),
        *(numbers.astype("<u2") for numbers in (rows.roots, np.diff(indptr), steps)),
        w.astype("<f8"),
    ]
    planes = b"".join(a.view(np.uint8).reshape(-1, a.itemsize).T.tobytes() for a in arrays)
    return base64.b64encode(gzip.compress(planes, compresslevel=3, mtime=0)).decode()
