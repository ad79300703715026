"""A finished plan: all that is stored about it, and all that a report may read.

These classes are the database's plan format. A new field needs a default; none may be renamed.
Values are in the objective's unit, or in money when `PlanRecord.in_money` is set.
"""

from planner.core.record.backtest import Backtest
from planner.core.record.forecast import Forecast, PaidBasis, PaidFactor, quantile
from planner.core.record.hires import Hire, HireProfile, Purchase, SeedRecord
from planner.core.record.insights import (
    BudgetCurve,
    BudgetPoint,
    CautiousPlan,
    Community,
    CommunityReach,
    Fallback,
    Group,
    Grouping,
    Insights,
    MapUser,
    Risk,
    Sensitivity,
)
from planner.core.record.plan import (
    Baselines,
    EdlResult,
    EvidenceKind,
    Metrics,
    Notice,
    Overlap,
    OverlapSource,
    PlanRecord,
    Sampling,
    ScoredSet,
    SecondOpinion,
    Swap,
    meets,
)
from planner.core.record.rules import Condition, Costs, Rule, RuleOutcome, RuleRow
from planner.core.record.shortlist import Candidate, Phi, Shortlist

__all__ = [
    "Backtest",
    "Baselines",
    "BudgetCurve",
    "BudgetPoint",
    "Candidate",
    "CautiousPlan",
    "Community",
    "CommunityReach",
    "Condition",
    "Costs",
    "EdlResult",
    "EvidenceKind",
    "Fallback",
    "Forecast",
    "Group",
    "Grouping",
    "Hire",
    "HireProfile",
    "Insights",
    "MapUser",
    "Metrics",
    "Notice",
    "Overlap",
    "OverlapSource",
    "PaidBasis",
    "PaidFactor",
    "Phi",
    "PlanRecord",
    "Purchase",
    "Risk",
    "Rule",
    "RuleOutcome",
    "RuleRow",
    "Sampling",
    "ScoredSet",
    "SecondOpinion",
    "SeedRecord",
    "Sensitivity",
    "Shortlist",
    "Swap",
    "meets",
    "quantile",
]
