import pytest


def sweep(cases, quick):
    """Parameters of which `make test` runs the first few, and `make test-slow` the rest."""
    return [
        pytest.param(case, marks=[pytest.mark.slow] * (place >= quick))
        for place, case in enumerate(cases)
    ]
