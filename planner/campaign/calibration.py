"""The strength at which a past campaign's hires reach as many people as they did."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import polars as pl

from planner.campaign.instance import Instance
from planner.campaign.models.model import modelled
from planner.core.dataset import Dataset
from planner.core.errors import InputError
from planner.core.options import STRONGEST, WEAKEST, PlanOptions
from planner.core.workers import Workers

TOLERANCE = 0.005  # of the result; half of the margin that it is measured to
LONGEST_STEP = math.log(30)
MOST_STEPS = 30


def fitted_strength(
    dataset: Dataset, users: Sequence[str], options: PlanOptions, workers: Workers
) -> float:
    """`options.observed` counts people, whatever each is worth."""
    assert options.observed is not None
    people = replace(dataset, users=dataset.users.with_columns(value=pl.lit(None, pl.Float64)))

    def reached(strength: float) -> float:
        workers.progress(f"Trying a strength of {strength:g}")
        instance = Instance(people, replace(options, strength=strength, value=None))
        hires = instance.ground.find(users, "the list")
        with modelled(instance, workers) as model:
            return model.measure(hires, []).scores(hires)

    return solve(reached, options.observed)


def solve(reached: Callable[[float], float], observed: float) -> float:
    """The root of a rising function, to three figures, by the secant method in logs.

    Reach is about proportional to strength at first, which gives the first step. Once the root is
    bracketed, a step that would come near an end of the bracket is replaced by bisection.
    """
    errors: dict[float, float] = {}  # by strength: log(reached / observed)
    strength, slope = 1.0, 1.0
    while strength not in errors and len(errors) < MOST_STEPS:
        result = reached(strength)
        error = math.log(max(result / observed, 1e-300))
        if abs(error) <= TOLERANCE:
            return strength
        if strength == (STRONGEST if error < 0 else WEAKEST):
            raise InputError(_unexplained(observed, result))
        if errors:
            last, last_error = [*errors.items()][-1]
            slope = max((error - last_error) / math.log(strength / last), 1e-9)
        errors[strength] = error
        step = math.log(strength) - min(max(error / slope, -LONGEST_STEP), LONGEST_STEP)
        short, over = ([s for s, e in errors.items() if e * sign > 0] for sign in (-1, 1))
        if short and over:
            low, high = math.log(max(short)), math.log(min(over))
            if not low + (high - low) / 20 < step < high - (high - low) / 20:
                step = (low + high) / 2
        strength = float(f"{min(max(math.exp(step), WEAKEST), STRONGEST):.3g}")
    return min(errors, key=lambda tried: abs(errors[tried]))


def _unexplained(observed: float, result: float) -> str:
    opening = f"No strength explains a result of {observed:,.15g}"
    if result > observed:
        return f"{opening}: even the weakest gives more; count in whole people."
    return (
        f"{opening}: if every tie passed word on as surely as it can, these hires would reach "
        f"about {result:,.0f}. The rest came from outside this network or beyond --hops; count "
        "only the people in it, or ingest more of the ties."
    )
