"""What the diffusion models share: their process, and the effects of luck and weaker spread."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from planner.campaign.baselines import Rankings
from planner.campaign.instance import Instance
from planner.campaign.scores import Measurement, Scores
from planner.core.record import Risk, Sensitivity
from planner.core.workers import Workers
from planner.diffusion.forward import simulate
from planner.diffusion.process import Diffusion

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
    scores_under: Callable[[Diffusion], Scores],
    workers: Workers,
) -> Risk:
    """As `Model.risk`. `scores_under` scores the plan and the baselines under another process."""
    workers.progress("Playing out single campaigns")
    hired = np.array(measured.users, np.int64)
    outcomes, direct = simulate(diffusion, hired, workers.thread_count)
    by_share = {1.0: measured.scores}
    for share in WEAKER:
        by_share[share] = scores_under(replace(diffusion, strength=diffusion.strength * share))
    sensitivity = tuple(
        Sensitivity(
            share=share,
            plan=scores(measured.users),
            biggest_audience=scores(baselines.biggest_audience),
            audience_per_cost=scores(baselines.audience_per_cost),
        )
        for share, scores in by_share.items()
    )
    return Risk(outcomes=tuple(sorted(outcomes.tolist())), weaker=sensitivity, direct=direct)
