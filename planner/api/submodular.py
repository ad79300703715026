"""`planner.edl`."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass

from planner.api.arguments import Amount, as_amount, as_float
from planner.api.isolation import default_arithmetic
from planner.core.errors import OptionError
from planner.core.options import check_epsilon


@dataclass(frozen=True, kw_only=True)
class Result:
    selected: frozenset[int]
    value: float
    queries: int


def edl(
    f: Callable[[frozenset[int]], float],
    costs: Sequence[Amount],
    budget: Amount,
    epsilon: float = 0.1,
) -> Result:
    """Maximise a non-negative submodular function within a budget, to a factor of 5 + epsilon.

    Args:
        f: Takes a frozenset of positions in `costs`. It need not be monotone.
        costs: One for each element.
        budget: The most that the selected elements may cost.
        epsilon: Between 0 and 1. A smaller one takes more calls of f.

    Returns:
        The `selected` positions, their `value`, and `queries`, the number of calls of f.

    Raises:
        InputError: The message names the cause and the remedy.

    Example:
        >>> import planner
        >>> topics = [{"food", "travel"}, {"travel"}, {"music"}]
        >>> def covered(chosen):
        ...     return len(set().union(*(topics[i] for i in chosen)))
        >>> sorted(planner.edl(covered, [2, 1, 1], budget=3).selected)
        [0, 2]
    """
    if not callable(f):
        raise OptionError(f"f is {f!r}; give a function that takes a frozenset.")
    if isinstance(costs, Mapping | Set | str) or not isinstance(costs, Iterable):
        kind = "mapping" if isinstance(costs, Mapping) else type(costs).__name__
        raise OptionError(f"costs is a {kind}; give a sequence, with one cost for each element.")
    with default_arithmetic():  # but f is the caller's, and runs under the caller's settings
        import numpy as np

        from planner.network.pricing import Prices
        from planner.solve.edl import edl as run_edl
        from planner.solve.problem import Problem
        from planner.solve.set_function import SetFunction

        epsilon = as_float("epsilon", epsilon)
        check_epsilon(epsilon)
        amounts = [as_amount(f"costs[{i}]", cost) for i, cost in enumerate(costs)]
        prices, units = Prices.for_budget(amounts, as_amount("budget", budget))
    affordable = np.flatnonzero(prices.units <= units)
    objective = SetFunction(f, len(prices.units), affordable)
    problem = Problem(objective=objective, costs=prices.units, eligible=affordable, budget=units)
    selected = frozenset(run_edl(problem, epsilon).choice.users)
    return Result(selected=selected, value=objective(selected), queries=objective.queries)
