import random

import numpy as np

from planner.solve.queue import Queue


def test_the_queue_behaves_as_a_sorted_list():
    for seed in range(20):
        rng = random.Random(seed)
        costs = [rng.randrange(1000) for _ in range(500)]
        keys = [rng.choice([-np.inf, *range(40)]) for _ in costs]
        queue = Queue(np.arange(len(costs)), np.array(keys, float), np.array(costs))
        plain, room = list(zip(keys, range(len(costs)), strict=True)), 1000
        while plain := sorted(entry for entry in plain if costs[entry[1]] <= room):
            key, user = plain.pop(0)
            assert queue.pop(room) == (key, user)
            if rng.random() < 0.5:
                plain.append((max(key, 0) + rng.randrange(9), user))
                queue.push(*plain[-1])
            room -= rng.randrange(8)
        assert queue.pop(room) is None
