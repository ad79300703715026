import random

import numpy as np
import pytest

from tests.objectives.forms import KINDS, as_array, by_formula, rows_of
from tests.tiny import Tiny, subsets

pytestmark = pytest.mark.parametrize(("objective", "exponent"), KINDS)


def values_of(rows):
    values = {}
    for hired in subsets(range(rows.size)):
        selection = rows.start()
        for user in hired:
            selection.add(user)
        values[hired] = selection.value
    return values


def test_f_is_non_negative_submodular_and_not_monotone(objective, exponent):
    for seed in range(5):
        rows = rows_of(Tiny.random(seed, users=6, ties=12), objective, exponent)
        f = values_of(rows)
        assert min(f.values()) >= -1e-9
        assert f[frozenset(range(6))] < max(f.values())
        for a in f:
            for b in f:
                assert f[a] + f[b] >= f[a | b] + f[a & b] - 1e-9


def test_a_selection_follows_the_formula_through_adds_and_removes(objective, exponent):
    for seed in range(8):
        rng = random.Random(seed)
        rows = rows_of(Tiny.random(seed, users=8, ties=24), objective, exponent)
        selection, hired = rows.start(), frozenset()
        for _ in range(15):
            for user in rng.choices(range(8), k=rng.randint(1, 3)):
                (selection.remove if user in hired else selection.add)(user)
                hired ^= {user}
            worths = [
                by_formula(rows, hired | {u}) - by_formula(rows, hired - {u}) for u in range(8)
            ]
            assert selection.value == pytest.approx(by_formula(rows, hired), abs=1e-9)
            assert selection.worths() == pytest.approx(worths, abs=1e-9)
            assert rows.value_by_root(as_array(hired)).sum() == pytest.approx(
                selection.value, abs=1e-9
            )
            for user in set(range(8)) - hired:
                assert selection.gain(user) == pytest.approx(worths[user], abs=1e-9)


def test_restricting_keeps_the_value_of_every_set(objective, exponent):
    for seed in range(8):
        rows = rows_of(Tiny.random(seed, users=8, ties=20), objective, exponent)
        users = np.array([1, 2, 5, 7])
        for hired, value in values_of(rows.restrict(users)).items():
            assert value == pytest.approx(by_formula(rows, set(users[as_array(hired)].tolist())))


def test_a_relaxation_lies_above_f_wherever_it_is_pushed(objective, exponent):
    for seed in range(8):
        rng = np.random.default_rng(seed)
        rows = rows_of(Tiny.random(seed, users=6, ties=14), objective, exponent)
        f, relaxation = values_of(rows), rows.relax(np.array([0, 3]))
        for _ in range(6):
            for hired, value in f.items():
                assert (
                    relaxation.constant + relaxation.worths[as_array(hired)].sum() >= value - 1e-9
                )
            relaxation.tighten(rng.uniform(-1, 2, 6))
