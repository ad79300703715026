import random

import numpy as np
import pytest

from planner.objectives.concave import Concave
from planner.objectives.csr import CSR, indptr_of
from planner.objectives.merging import canonical
from planner.objectives.rows import Rows

SIZE = 4


def rows_of(people):
    """Each person is a root and a list of (member, w)."""
    members, w = zip(*(entry for _, entries in people for entry in entries), strict=True)
    indptr = indptr_of(np.array([len(entries) for _, entries in people]))
    roots = np.array([root for root, _ in people], np.int32)
    return Rows(
        SIZE, CSR(indptr, np.array(members, np.int32), np.array(w)), roots, np.ones(len(roots))
    )


@pytest.mark.parametrize("seed", range(5))
def test_canonical_rows_keep_every_value_and_no_order(seed):
    dice = random.Random(seed)
    people = []
    for _ in range(300):
        root = dice.choice([0, SIZE])
        members = dice.sample(range(1, SIZE), dice.randint(1, 3))
        people.append((root, [(member, dice.choice([1.0, 2.0])) for member in members]))
    shuffled = [(root, entries[::-1]) for root, entries in dice.sample(people, len(people))]
    one, other = canonical(rows_of(people)), canonical(rows_of(shuffled))
    np.testing.assert_equal(one, other)
    assert len(one.roots) == len({(root, frozenset(entries)) for root, entries in people})
    for hired in map(np.array, ([1], [0, 2], [1, 2, 3])):
        before, after = (Concave(rows, 0.5).value_by_root(hired) for rows in (rows_of(people), one))
        assert after == pytest.approx(before)
        exposure = (
            rows.weights @ rows.exposure_to(hired) ** 0.5 for rows in (rows_of(people), one)
        )
        assert next(exposure) == pytest.approx(next(exposure))
