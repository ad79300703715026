"""Play single campaigns out, to see how much one can differ from the next."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.diffusion.process import Spread
from planner.diffusion.rr_collection import Stream
from planner.objectives.csr import Table
from planner.objectives.kernel import STRIDE, kernel, prefetch, scramble, two_uniforms

AHEAD = 6  # users whose ties are being fetched
FEWEST_RUNS, MOST_RUNS = 100, 1000
EFFORT = 50_000_000  # ties followed, beyond which no more runs are made than the fewest


class Campaigns(NamedTuple):
    outcomes: Floats
    reach_chances: Floats  # by user


def simulate(spread: Spread, seeds: Ints, threads: int) -> Campaigns:
    network = spread.network
    chances = network.chances(spread.strength, exclusive=spread.threshold)
    out = Table(network.starts, network.sources, chances).transposed(network.size)
    followers = out.starts, out.items, np.asarray(out.weights)
    key = np.uint64(spread.random_key(Stream.FORWARD))
    model = (*followers, spread.threshold, spread.hop_limit, spread.values, key, seeds)
    outcomes = np.zeros(MOST_RUNS)

    def play(runs: Ints) -> tuple[int, Ints]:
        reached = np.zeros(network.size, np.int32)
        scratch = np.full(network.size, np.nan), *np.empty((2, network.size), np.int32)
        return _play(*model, runs, outcomes, reached, *scratch), reached

    with ThreadPoolExecutor(threads) as executor:
        played = list(executor.map(play, np.array_split(np.arange(FEWEST_RUNS), threads)))
        effort = sum(steps for steps, _ in played) + 1
        runs = int(np.clip(FEWEST_RUNS * EFFORT // effort, FEWEST_RUNS, MOST_RUNS))
        played += executor.map(play, np.array_split(np.arange(FEWEST_RUNS, runs), threads))
    return Campaigns(outcomes[:runs], np.sum([reached for _, reached in played], axis=0) / runs)


@kernel
def _play(
    starts: Ints,
    followers: Ints,
    chances: Floats,
    threshold: bool,
    hops: int,
    values: Floats,
    key: np.uint64,
    seeds: Ints,
    runs: Ints,
    outcomes: Floats,
    reached: Ints,
    resistance: Floats,
    queue: Ints,
    touched: Ints,
) -> int:
    """A user gives in when its resistance, drawn at first contact, is worn down to zero."""
    steps = 0
    for run in runs:
        state = scramble(key + np.uint64(run) * STRIDE)
        for i in range(len(seeds)):
            queue[i] = touched[i] = seeds[i]
            resistance[seeds[i]] = 0
        head, tail, contacts = 0, len(seeds), len(seeds)
        for _ in range(hops):
            if head == tail:
                break
            speakers, head = queue[head:tail], tail
            for i, user in enumerate(speakers):
                prefetch(starts, speakers[min(i + 2 * AHEAD, len(speakers) - 1)])
                coming = starts[speakers[min(i + AHEAD, len(speakers) - 1)]]
                prefetch(chances, coming)
                prefetch(followers, coming)
                steps += starts[user + 1] - starts[user]
                for tie in range(starts[user], starts[user + 1]):
                    state += STRIDE
                    draw, chance = two_uniforms(state)[0], chances[tie]
                    if not threshold and draw >= chance:
                        continue
                    follower = followers[tie]
                    if np.isnan(resistance[follower]):
                        resistance[follower], touched[contacts] = draw, follower
                        contacts += 1
                    if 0 < resistance[follower] <= chance:
                        queue[tail] = follower
                        tail += 1
                    resistance[follower] -= chance
        for user in queue[len(seeds) : tail]:
            reached[user] += 1
            outcomes[run] += values[user]
        for i in range(contacts):
            resistance[touched[i]] = np.nan
    return steps
