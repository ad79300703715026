import random

import numpy as np

from planner.solve.queue import LazyQueue


def test_the_queue_behaves_as_a_sorted_list():
    for seed in range(20):
        rng = random.Random(seed)
        costs = [rng.randrange(1000) for _ in range(500)]
        keys = [rng.choice([-np.inf, *range(40)]) for _ in costs]
        queue = LazyQueue(np.arange(len(costs)), np.array(keys, float), np.array(costs))
        plain, max_cost = list(zip(keys, range(len(costs)), strict=True)), 1000
        while plain := sorted(entry for entry in plain if costs[entry[1]] <= max_cost):
            key, user = plain.pop(0)
            assert queue.pop(max_cost) == (key, user)
            if rng.random() < 0.5:
                plain.append((max(key, 0) + rng.randrange(9), user))
                queue.push(*plain[-1])
            max_cost -= rng.randrange(8)
        assert queue.pop(max_cost) is None
