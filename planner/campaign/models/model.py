"""What planning asks of a model: an objective to choose on, and figures for what was chosen."""

import pkgutil
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from planner.campaign.baselines import Rankings
from planner.campaign.ground_set import Elements
from planner.campaign.instance import Instance
from planner.campaign.scores import Measurement, Scores, everyone_in
from planner.core.arrays import Ints
from planner.core.record import Risk
from planner.core.workers import Workers
from planner.diffusion.executor import open_executor
from planner.objectives.kernel import on_compiling
from planner.objectives.rows import RowObjective
from planner.solve.refine import Effort


class Estimate(NamedTuple):
    """An objective to choose on: f itself, or an estimate of it from a sample."""

    objective: RowObjective
    effort: Effort  # how hard it is worth searching
    samples: int = 0
    upper_confidence_bound: Callable[[float], float] = float  # from a bound on it to one on f
    # Lines (intercept, slope) that do the same, by rising slope.
    confidence_tangents: Sequence[tuple[float, float]] = ((0.0, 1.0),)
    # The gap between two sets' estimates that sampling error could explain.
    margin_between: Callable[[Elements, Elements], float] = lambda one, other: 0.0
    is_rough: bool = False  # it only tells whether a target is near, and a better one follows


class Model(ABC):
    """`core/objectives.py` names each builder: (instance, workers, executor) -> Model."""

    @abstractmethod
    def estimates(
        self, instance: Instance, budget: Decimal, *, quick: bool = False
    ) -> Iterator[Estimate]:
        """Ever better estimates of f. The search stops at the first that its result bears out.

        `quick` starts from a smaller sample, where the usual one would take long.
        """

    @abstractmethod
    def measure(self, users: Elements, others: Sequence[Elements]) -> Measurement:
        """f(users), free of the luck that chose them, with the means to score the others alike."""

    @abstractmethod
    def scores(
        self, like: Measurement, sets: Sequence[Elements], sized_for: Sequence[Elements] = ()
    ) -> Scores:
        """Score further sets as `like` was scored.

        `sized_for` run from a weak set to a strong one, each worth something. Both ends are
        scored precisely, however far they are from `like`.
        """

    @abstractmethod
    def restricted(self, like: Measurement, users: Ints, most_entries: int) -> RowObjective:
        """f on these users, rising, which agrees with `like` and can score a small part of it.

        A sample stays within `most_entries`, unless the one behind `like` would pass that.
        """

    def risk(self, measured: Measurement, baselines: Rankings) -> Risk | None:
        """How single campaigns vary, if they do."""
        return None


class ExactModel(Model):
    """One objective serves for choosing and for every figure."""

    EFFORT = Effort(steps=200_000_000, tolerance=0.0002, patience=25)

    def __init__(self, objective: RowObjective) -> None:
        self.objective = objective

    def estimates(
        self, instance: Instance, budget: Decimal, *, quick: bool = False
    ) -> Iterator[Estimate]:
        yield Estimate(self.objective, self.EFFORT)

    def measure(self, users: Elements, others: Sequence[Elements]) -> Measurement:
        scores = Scores(self.objective, everyone_in([users, *others]))
        return Measurement(users=users, objective=self.objective, scores=scores)

    def scores(
        self, like: Measurement, sets: Sequence[Elements], sized_for: Sequence[Elements] = ()
    ) -> Scores:
        return Scores(self.objective, everyone_in([like.users, *sets]))

    def restricted(self, like: Measurement, users: Ints, most_entries: int) -> RowObjective:
        return self.objective.restrict(users)


@contextmanager
def modelled(instance: Instance, workers: Workers) -> Iterator[Model]:
    """The model of the instance's objective, for as long as its workers are needed."""
    explain = partial(workers.progress, "Compiling for this computer (first run only)")
    with on_compiling(explain), open_executor(workers) as executor:
        build = pkgutil.resolve_name(instance.options.spec.model)
        yield build(instance, workers, executor)
