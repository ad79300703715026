"""Plan an influence campaign on a social network.

`edl` and `plan` are the whole public interface; every submodule is private.
"""

from planner.api import edl, plan

__all__ = ["edl", "plan"]
