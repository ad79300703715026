"""The two Python entry points. Heavy libraries load on the first call, not on import."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from functools import partial
from numbers import Integral, Rational
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from planner.core import money, record
from planner.core.errors import OptionError
from planner.core.objectives import ObjectiveName
from planner.core.options import PlanOptions, check_amount, check_epsilon
from planner.core.workers import Workers

if TYPE_CHECKING:
    import igraph

Amount = float | Decimal


@dataclass(frozen=True, kw_only=True)
class Result:
    selected: frozenset[int]
    value: float
    queries: int


@dataclass(frozen=True, kw_only=True)
class Seed:
    user: str
    cost: Decimal
    marginal: float
    if_dropped: float
    alone: float


@dataclass(frozen=True, kw_only=True)
class Plan:
    seeds: tuple[Seed, ...]
    budget: Decimal
    spend: Decimal
    value: float
    value_interval: tuple[float, float]
    upper_bound: float
    profit_bound: float | None
    warnings: tuple[str, ...]
    _in_full: Callable[[], record.PlanRecord] = field(repr=False, compare=False)

    def write_report(self, path: str | PathLike[str]) -> None:
        """Work out what only the report needs, and write it as one HTML file."""
        from planner.report.page import write_report

        write_report(self._in_full(), Path(path))


def edl(
    f: Callable[[frozenset[int]], float],
    costs: Sequence[Amount],
    budget: Amount,
    epsilon: float = 0.1,
) -> Result:
    """Maximise a non-negative submodular f within a budget, to a factor of 5 + epsilon.

    Elements are the positions in `costs`. `queries` counts the calls of f.

    >>> topics = [{"food", "travel"}, {"travel"}, {"music"}]
    >>> edl(lambda s: len(set().union(*(topics[i] for i in s))), [2, 1, 1], budget=3).value
    3.0
    """
    import numpy as np

    from planner.network.pricing import Prices
    from planner.solve.edl import edl as run_edl
    from planner.solve.problem import Problem
    from planner.solve.set_function import SetFunction

    epsilon = _float("epsilon", epsilon)
    check_epsilon(epsilon)
    if not callable(f):
        raise OptionError(f"f is {f!r}; give a function that takes a frozenset.")
    if isinstance(costs, Mapping | Set | str) or not isinstance(costs, Iterable):
        kind = "mapping" if isinstance(costs, Mapping) else type(costs).__name__
        raise OptionError(f"costs is a {kind}; give a sequence, with one cost for each element.")
    amounts = [_amount(f"costs[{i}]", cost) for i, cost in enumerate(costs)]
    prices, units = Prices.for_budget(amounts, _amount("budget", budget))
    affordable = np.flatnonzero(prices.units <= units)
    objective = SetFunction(f, len(prices.units), affordable)
    problem = Problem(objective=objective, costs=prices.units, eligible=affordable, budget=units)
    selected = frozenset(run_edl(problem, epsilon).choice.users)
    return Result(selected=selected, value=objective(selected), queries=objective.queries)


def plan(
    graph: "igraph.Graph",
    costs: Mapping[Any, Amount] | Sequence[Amount] | None = None,
    budget: Amount | None = None,
    *,
    target: float | None = None,
    objective: str = "cascade",
    exponent: float = 0.5,
    strength: float = 1.0,
    hops: int | None = None,
    value: float | None = None,
    profit: bool = False,
    include: Iterable[object] = (),
    exclude: Iterable[object] = (),
    max_seeds: int | None = None,
    epsilon: float = 0.1,
    refine: bool = True,
    random_seed: int = 0,
    threads: int | None = None,
) -> Plan:
    """Choose whom to hire, where an edge's first vertex reaches its second.

    `costs` go by vertex name. Each keyword means what the flag of that name does for the command.

    >>> import igraph
    >>> graph = igraph.Graph.Formula("ana -> ben, ana -> cy -> dee")
    >>> [seed.user for seed in plan(graph, {"ana": 80, "cy": 30}, budget=100).seeds]
    ['ana']
    """
    from planner.campaign.planning import make_plan
    from planner.network.build import dataset_from_graph

    if objective not in tuple(ObjectiveName):
        raise OptionError(f"objective is {objective!r}; use one of {', '.join(ObjectiveName)}.")
    options = PlanOptions(
        budget=None if budget is None else money.exact(_amount("budget", budget)),
        target=None if target is None else _float("target", target),
        objective=ObjectiveName(objective),
        exponent=_float("exponent", exponent),
        strength=_float("strength", strength),
        hops=None if hops is None else _int("hops", hops),
        value=None if value is None else _float("value", value),
        profit=bool(profit),
        include=_names(include),
        exclude=_names(exclude),
        max_seeds=None if max_seeds is None else _int("max_seeds", max_seeds),
        epsilon=_float("epsilon", epsilon),
        refine=bool(refine),
        random_seed=_int("random_seed", random_seed),
    )
    workers = Workers(None if threads is None else _int("threads", threads))
    dataset = dataset_from_graph(graph, costs)
    made = make_plan(dataset, options, workers, insights=False)
    unmatched = dataset.source.rate_card.warnings if dataset.source.rate_card else ()
    return Plan(
        seeds=tuple(
            Seed(
                user=seed.user,
                cost=seed.cost,
                marginal=seed.marginal,
                if_dropped=seed.if_dropped,
                alone=seed.alone,
            )
            for seed in made.seeds
        ),
        budget=made.budget,
        spend=made.spend,
        value=made.value,
        value_interval=made.value_interval,
        upper_bound=made.upper_bound,
        profit_bound=made.profit_bound,
        warnings=(*unmatched, *(notice.text for notice in made.notices)),
        _in_full=partial(make_plan, dataset, options, workers, insights=True),
    )


def _decimal(name: str, number: object) -> Decimal:
    """Any kind of number, as it prints."""
    if isinstance(number, Rational) and number.denominator != 1:
        return Decimal(int(number.numerator)) / int(number.denominator)
    try:
        return Decimal(str(number))
    except InvalidOperation:
        raise OptionError(f"{name} is {number!r}; give a number.") from None


def _float(name: str, number: object) -> float:
    return float(_decimal(name, number))


def _int(name: str, number: object) -> int:
    """A NumPy integer would wrap round in sums."""
    if not isinstance(number, Integral):
        raise OptionError(f"{name} is {number!r}; give a whole number.")
    return int(number)


def _amount(name: str, number: object) -> Decimal:
    amount = _decimal(name, number)
    check_amount(name, amount)
    return amount


def _names(users: object) -> tuple[str, ...]:
    """Some users, or one, or None."""
    if isinstance(users, Iterable) and not isinstance(users, str):
        return tuple(map(str, users))
    return () if users is None else (str(users),)
