import random

import numpy as np
import pytest

from tests.objectives.forms import KINDS, as_array, by_formula, objective_of
from tests.tiny import Tiny, subsets

pytestmark = pytest.mark.parametrize(("objective", "exponent"), KINDS)


def values_of(form):
    values = {}
    for hired in subsets(range(len(form.start().marginal_gains()))):
        selection = form.start()
        for user in hired:
            selection.add(user)
        values[hired] = selection.value
    return values


def test_f_is_non_negative_submodular_and_not_monotone(objective, exponent):
    for seed in range(5):
        form = objective_of(Tiny.random(seed, users=6, ties=12), objective, exponent)
        f = values_of(form)
        assert min(f.values()) >= -1e-9
        assert f[frozenset(range(6))] < max(f.values())
        for a in f:
            for b in f:
                assert f[a] + f[b] >= f[a | b] + f[a & b] - 1e-9


def test_a_selection_follows_the_formula_through_adds_and_removes(objective, exponent):
    for seed in range(8):
        rng = random.Random(seed)
        form = objective_of(Tiny.random(seed, users=8, ties=24), objective, exponent)
        selection, hired = form.start(), frozenset()
        for _ in range(15):
            for user in rng.choices(range(8), k=rng.randint(1, 3)):
                (selection.remove if user in hired else selection.add)(user)
                hired ^= {user}
            marginal_gains = [
                by_formula(form, hired | {u}) - by_formula(form, hired - {u}) for u in range(8)
            ]
            assert selection.value == pytest.approx(by_formula(form, hired), abs=1e-9)
            assert selection.marginal_gains() == pytest.approx(marginal_gains, abs=1e-9)
            assert form.value_by_root(as_array(hired)).sum() == pytest.approx(
                selection.value, abs=1e-9
            )
            for user in set(range(8)) - hired:
                assert selection.gain(user) == pytest.approx(marginal_gains[user], abs=1e-9)


def test_restricting_keeps_the_value_of_every_set(objective, exponent):
    for seed in range(8):
        form = objective_of(Tiny.random(seed, users=8, ties=20), objective, exponent)
        users = np.array([1, 2, 5, 7])
        for hired, value in values_of(form.restrict(users)).items():
            assert value == pytest.approx(by_formula(form, set(users[as_array(hired)].tolist())))


def test_a_relaxation_lies_above_f_wherever_it_is_pushed(objective, exponent):
    for seed in range(8):
        rng = np.random.default_rng(seed)
        form = objective_of(Tiny.random(seed, users=6, ties=14), objective, exponent)
        f, relaxation = values_of(form), form.relax(np.array([0, 3]))
        for _ in range(6):
            for hired, value in f.items():
                assert (
                    relaxation.constant + relaxation.coefficients[as_array(hired)].sum()
                    >= value - 1e-9
                )
            relaxation.tighten(rng.uniform(-1, 2, 6))
