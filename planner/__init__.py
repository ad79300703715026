"""Plan an influence campaign: whom to hire, what each hire adds, and how close to the best that is.

The names in `__all__` are the whole public interface; every submodule is private.
"""

from planner.api.planning import plan, plan_creators
from planner.api.result import Plan
from planner.api.submodular import edl
from planner.core.errors import InputError

__all__ = ["InputError", "Plan", "edl", "plan", "plan_creators"]
