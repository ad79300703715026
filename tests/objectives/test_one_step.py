import math
import random

import numpy as np
import pytest

from planner.objectives.csr import CSR, indptr_of
from planner.objectives.one_step import OneStep
from planner.objectives.rows import Rows
from tests.objectives.forms import as_array
from tests.tiny import subsets

OWNERS = np.array([0, 0, 0, 1, 2, 2, 3], np.int32)  # creators 1 and 3 may be roots
SEEDS = pytest.mark.parametrize("seed", range(12))


def instance(seed):
    rng = random.Random(seed)
    roots = [rng.choice([1, 3, 4, 4]) for _ in range(8)]
    members = [
        sorted(rng.sample([u for u in range(4) if u != r], rng.randint(1, 3))) for r in roots
    ]
    chances = [1.0, 1.0, 0.9, 0.3, 1e-7]
    matrix = CSR(
        indptr_of(np.array([len(row) for row in members])),
        np.concatenate(members).astype(np.int32),
        np.array([rng.choice(chances) for row in members for _ in row]),
    )
    weights = np.array([rng.choice([1.0, 7.0, 1000.0]) for _ in roots])
    rows = Rows(4, matrix, np.array(roots, np.int32), weights)
    return OneStep(rows, OWNERS, np.array([rng.choice([0.0, *chances]) for _ in OWNERS]))


def by_formula(objective, bought):
    _, (indptr, members, t), roots, weights = objective.rows
    hired = {OWNERS[offer] for offer in bought}
    share = [
        1 - math.prod(1 - objective.chances[o] for o in bought if OWNERS[o] == u) for u in range(4)
    ]
    return sum(
        weights[j]
        * (1 - math.prod(1 - t[e] * share[members[e]] for e in range(indptr[j], indptr[j + 1])))
        for j in range(len(roots))
        if roots[j] not in hired
    )


@SEEDS
def test_a_selection_follows_the_formula_through_adds_and_removes(seed):
    objective, rng = instance(seed), random.Random(seed)
    selection, bought = objective.start(), frozenset()
    for _ in range(40):
        gains = [
            by_formula(objective, bought | {o}) - by_formula(objective, bought - {o})
            for o in range(7)
        ]
        assert selection.value == pytest.approx(by_formula(objective, bought), abs=1e-7)
        assert selection.marginal_gains() == pytest.approx(gains, abs=1e-7)
        assert [selection.gain(o) for o in range(7)] == pytest.approx(gains, abs=1e-7)
        offer = rng.randrange(7)
        (selection.remove if offer in bought else selection.add)(offer)
        bought ^= {offer}


@SEEDS
def test_it_is_submodular(seed):
    objective, gains = instance(seed), {}
    for bought in subsets(range(7)):
        selection = objective.start()
        for offer in bought:
            selection.add(offer)
        gains[bought] = selection.marginal_gains()
    for bought in gains:
        for added in set(range(7)) - bought:
            assert np.all(gains[bought | {added}] <= gains[bought] + 1e-7)


@SEEDS
def test_restricting_keeps_the_value_of_every_set(seed):
    objective, kept = instance(seed), np.array([1, 2, 3, 5])
    restricted = objective.restrict(kept)
    for bought in subsets(range(4)):
        selection = restricted.start()
        for offer in bought:
            selection.add(offer)
        expected = by_formula(objective, kept[as_array(bought)].tolist())
        assert selection.value == pytest.approx(expected, abs=1e-7)


@SEEDS
def test_the_relaxation_lies_above_f_wherever_it_is_pushed(seed):
    objective, rng = instance(seed), np.random.default_rng(seed)
    values = {bought: by_formula(objective, bought) for bought in subsets(range(7))}
    relaxation = objective.relax(np.array([0, 1, 3]))
    for _ in range(10):
        for bought, value in values.items():
            linear = relaxation.constant + relaxation.coefficients[as_array(bought)].sum()
            assert linear >= value - 1e-7
        relaxation.tighten(rng.uniform(-1, 2, 7))
