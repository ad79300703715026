import math

import pytest

from planner.campaign.calibration import solve
from planner.core.errors import InputError

CURVES = {
    "proportional": lambda s: 40 * min(s, 50),
    "saturating": lambda s: 2000 * -math.expm1(-s / 7),
    "explosive": lambda s: min(s + 2000 / (1 + (3 / s) ** 6), 2000),
    "flat from 1": lambda s: 2000 * min(s, 1) ** 2,
}


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("observed", [1, 37, 900, 1950])
def test_the_strength_is_found_in_few_steps(curve, observed):
    tried = []

    def reached(strength):
        tried.append(strength)
        return CURVES[curve](strength)

    assert CURVES[curve](solve(reached, observed)) == pytest.approx(observed, rel=0.02)
    assert len(tried) <= 12


@pytest.mark.parametrize(("curve", "most"), [(CURVES["saturating"], "2,000"), (lambda _: 0, "0")])
def test_a_result_beyond_any_strength_is_refused_with_the_most(curve, most):
    with pytest.raises(
        InputError, match=f"No strength explains a result of 2,500.* about {most}\\."
    ):
        solve(curve, 2500)
