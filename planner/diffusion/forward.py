"""Forward Monte Carlo simulation, to see how much one campaign can differ from the next."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.diffusion.process import Diffusion
from planner.diffusion.randomness import STRIDE, Stream, splitmix64, two_uniforms
from planner.objectives.csr import CSR, entries_of
from planner.objectives.kernel import kernel, prefetch, unsigned

AHEAD = 6  # users whose ties are being fetched
BATCH_TRIES = 512
FEWEST_RUNS, MOST_RUNS = 100, 1000
EFFORT = 50_000_000  # ties followed, beyond which no more runs are made than the fewest


class Campaigns(NamedTuple):
    outcomes: Floats  # by run: the value of those reached
    direct: float  # the exact expected value of the first step


class _Simulation(NamedTuple):
    ties_out: CSR  # by source: its followers, and each tie's chance
    threshold: bool
    hops: int
    values: Floats  # by user
    key: np.uint64
    seeds: Ints


def simulate(diffusion: Diffusion, seeds: Ints, threads: int) -> Campaigns:
    network = diffusion.network
    simulation = _Simulation(
        ties_out=diffusion.ties_out(),
        threshold=diffusion.threshold,
        hops=diffusion.hop_limit,
        values=diffusion.values,
        key=np.uint64(Stream.FORWARD.key(diffusion.random_seed)),
        seeds=seeds,
    )
    outcomes = np.zeros(MOST_RUNS)

    def play(runs: Ints) -> int:
        resistance = np.full(network.size, np.nan)
        queue, touched = np.empty((2, network.size), np.int32)
        tries = np.empty(network.size + BATCH_TRIES, np.int64)
        return _play(simulation, runs, outcomes, (resistance, queue, touched, tries))

    with ThreadPoolExecutor(threads) as executor:
        effort = sum(executor.map(play, np.array_split(np.arange(FEWEST_RUNS), threads))) + 1
        runs = int(np.clip(FEWEST_RUNS * EFFORT // effort, FEWEST_RUNS, MOST_RUNS))
        list(executor.map(play, np.array_split(np.arange(FEWEST_RUNS, runs), threads)))
    return Campaigns(outcomes[:runs], _first_step(simulation))


def _first_step(simulation: _Simulation) -> float:
    """A user is missed with chance 1 - sum of p under the threshold model, or product of 1 - p."""
    (indptr, followers, chances), threshold, _, values, _, seeds = simulation
    missed = np.ones(len(values))
    for seed in seeds:
        ties = slice(indptr[seed], indptr[seed + 1])
        missed[followers[ties]] -= chances[ties] * (1 if threshold else missed[followers[ties]])
    missed[seeds] = 1
    return float((1 - missed) @ values)


@kernel
def _play(
    simulation: _Simulation, runs: Ints, outcomes: Floats, scratch: tuple[Floats, Ints, Ints, Ints]
) -> int:
    """Simulate the runs with these numbers, adding to outcomes[run].

    A user's resistance is a uniform threshold, drawn at first contact, less the chances of the ties
    that have tried it; it is activated when that reaches zero. Under the cascade only a successful
    try makes contact. Every resistance is NaN between runs. Returns the number of ties followed.
    """
    (indptr, followers, chances), threshold, hops, values, key, seeds = simulation
    (resistance, queue, touched, tries), steps = scratch, 0
    for run in runs:
        state = splitmix64(key + np.uint64(run) * STRIDE)
        for i in range(len(seeds)):
            queue[i] = touched[i] = seeds[i]
            resistance[seeds[i]] = 0
        head, tail, contacts = 0, len(seeds), len(seeds)
        for _ in range(hops):
            if head == tail:
                break
            speakers, head, count = queue[head:tail], tail, 0
            for i, user in enumerate(speakers):
                prefetch(indptr, speakers[min(i + 2 * AHEAD, len(speakers) - 1)])
                coming = indptr[speakers[min(i + AHEAD, len(speakers) - 1)]]
                prefetch(chances, coming)
                prefetch(followers, coming)
                steps += indptr[user + 1] - indptr[user]
                for tie in entries_of(indptr, user):  # gathered without a branch
                    state += STRIDE
                    tries[unsigned(count)] = tie
                    count += threshold | (two_uniforms(state)[0] < chances[tie])
                if count < BATCH_TRIES and i + 1 < len(speakers):
                    continue
                for j, tie in enumerate(tries[:count]):
                    prefetch(resistance, followers[tries[min(j + 2 * AHEAD, count - 1)]])
                    follower, chance = unsigned(followers[tie]), chances[tie]
                    if np.isnan(resistance[follower]):
                        state += STRIDE
                        resistance[follower] = two_uniforms(state)[0] if threshold else chance
                        touched[contacts] = follower
                        contacts += 1
                    if 0 < resistance[follower] <= chance:
                        queue[tail] = follower
                        tail += 1
                    resistance[follower] -= chance
                count = 0
        for user in queue[len(seeds) : tail]:
            outcomes[run] += values[user]
        for i in range(contacts):
            resistance[touched[i]] = np.nan
    return steps
