"""What the diffusion models share: their process, and the effects of luck and weaker spread."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from planner.campaign.baselines import Rankings
from planner.campaign.ground_set import Elements
from planner.campaign.instance import Instance
from planner.campaign.scores import Measurement, Scores, everyone_in
from planner.core.record import Risk, Sensitivity
from planner.core.workers import Workers
from planner.diffusion.forward import simulate
from planner.diffusion.process import Diffusion
from planner.objectives.rows import RowObjective

WEAKER = (0.5, 0.25)  # shares of the strength, for the sensitivity analysis


def diffusion_of(instance: Instance, *, threshold: bool) -> Diffusion:
    return Diffusion(
        network=instance.evidence.network,
        values=instance.evidence.values,
        threshold=threshold,
        strength=instance.options.strength,
        hops=instance.options.hops,
        random_seed=instance.options.random_seed,
    )


def spread_risk(
    diffusion: Diffusion,
    measured: Measurement,
    baselines: Rankings,
    objective_under: Callable[[Diffusion], RowObjective],
    workers: Workers,
) -> Risk:
    """As `Model.risk`. `objective_under` gives f under another process, for those sets."""
    hired = np.array(measured.users, np.int64)
    outcomes, direct = simulate(diffusion, hired, workers.thread_count)
    everyone, by_share = everyone_in([measured.users, *baselines]), {1.0: measured.scores}
    for share in WEAKER:
        weaker = replace(diffusion, strength=diffusion.strength * share)
        by_share[share] = Scores(objective_under(weaker), everyone)
    cases = (sensitivity(*case, measured.users, baselines) for case in by_share.items())
    return Risk(outcomes=tuple(sorted(outcomes.tolist())), weaker=tuple(cases), direct=direct)


def sensitivity(share: float, scores: Scores, plan: Elements, baselines: Rankings) -> Sensitivity:
    return Sensitivity(
        share=share,
        plan=scores(plan),
        biggest_audience=scores(baselines.biggest_audience),
        audience_per_cost=scores(baselines.audience_per_cost),
    )
