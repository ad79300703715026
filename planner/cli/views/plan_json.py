"""Plans as JSON. Scripts depend on every key here, for good."""

import time
from pathlib import Path
from typing import TYPE_CHECKING

from planner.core.record import CautiousPlan, Hire, HireProfile, PlanRecord, SecondOpinion, meets
from planner.core.record.campaign import Results
from planner.report import judgements, names

if TYPE_CHECKING:
    from planner.campaign.analysis.comparison import Comparison


def _brief(plan: PlanRecord) -> dict[str, object]:
    return {
        "plan_id": plan.id,
        "objective": plan.options.objective,
        "exponent": plan.options.exponent if "exponent" in plan.options.spec.flags else None,
        "budget": plan.budget,
        "spend": plan.spend,
        "currency": plan.source.quoted_currency,
        "prices_estimated": plan.source.prices_estimated or judgements.prices_estimated(plan),
        "value": plan.value,
    }


def full(plan: PlanRecord, report: Path | None) -> dict[str, object]:
    baselines = {
        name: found.value if found else None for name, found in vars(plan.baselines).items()
    }
    document = _brief(plan) | {
        "evidence": plan.evidence,
        "overlap": plan.overlap_source,
        "metrics": vars(plan.metrics),
        "value_interval": plan.value_interval,
        "forecast": plan.forecast and plan.forecast.percentiles(),
        "forecast_basis": plan.forecast and plan.forecast.basis,
        "paid_factor": plan.paid and plan.paid.share,
        "paid_factor_basis": plan.paid and plan.paid.basis,
        "upper_bound": plan.upper_bound,
        "profit": plan.profit if plan.in_money else None,
        "profit_bound": plan.profit_bound,
        "costs": vars(plan.costs),
        "exchange": plan.source.exchange,
        "limits": [
            {
                "rule": each.rule.text,
                "actual": each.actual,
                "entry": each.entry,
                "kept": each.is_kept,
            }
            for each in plan.rules
            if not each.rule.is_max_seeds
        ],
        "cautious": plan.cautious and _cautious(plan.cautious),
        "edl": {"value": plan.edl.value, "queries": plan.edl.queries},
        "baselines": baselines,
        "seeds": [
            hire(seed)
            | {"marginal": seed.marginal, "if_dropped": seed.if_dropped, "alone": seed.alone}
            | _profile(seed.profile or HireProfile())
            for seed in plan.seeds
        ],
    }
    if (target := plan.options.target) is not None:
        document |= {"target": target, "target_met": meets(plan.result, target)}
    if plan.options.observed is not None:
        document["fitted_strength"] = plan.options.strength
    if revision := plan.revision:
        document["revises"] = revision.revises
        for side in ("added", "dropped"):
            document[side] = [each.hire.user for each in getattr(revision, side)]
    if plan.second_opinion:
        document |= _second_opinion(plan.second_opinion)
    return document | {
        "report": str(report) if report else None,
        "warnings": [notice.text for notice in plan.notices],
    }


def results(plan: PlanRecord, found: Results, report: Path | None) -> dict[str, object]:
    return {
        "plan_id": plan.id,
        "figure": found.figure,
        "planned": found.planned,
        "actual": found.actual,
        "paid": found.paid,
        "forecast": found.forecast and found.forecast.percentiles(),
        "in_range": found.in_range,
        "cpm": found.cost_of("views", 1000),
        "cost_per_engagement": found.cost_of("engagement"),
        "fitted_strength": found.fitted_strength,
        "hires": [
            {"user": e.hire.user, "planned": e.planned, "actual": e.actual} for e in found.hires
        ],
        "report": str(report) if report else None,
        "warnings": found.warnings,
    }


def timed(plan: PlanRecord, report: Path | None, started: float) -> dict[str, object]:
    return full(plan, report) | {"seconds": round(time.perf_counter() - started, 2)}


def listed(plan: PlanRecord) -> dict[str, object]:
    return _brief(plan) | {"hires": len(plan.seeds), "created": plan.created.isoformat()}


def compared(
    plans: list[PlanRecord], comparison: "Comparison", warnings: list[str], report: Path | None
) -> dict[str, object]:
    return {
        "plans": list(map(listed, plans)),
        "added": [seed.user for seed in comparison.added],
        "dropped": [seed.user for seed in comparison.dropped],
        "kept": [seed.user for seed in comparison.kept],
        "spend_change": comparison.spend_change,
        "value_change": comparison.value_change,
        "report": str(report) if report else None,
        "warnings": warnings,
    }


def hire(person: Hire) -> dict[str, object]:
    return {
        "user": person.user,
        "name": person.name,
        "cost": person.cost,
        "estimated": person.estimated,
        "offers": [vars(offer) for offer in person.offers] or [{"name": None, "cost": person.cost}],
    }


def _profile(profile: HireProfile) -> dict[str, object]:
    return {
        "followers": profile.followers,
        "engagement_rate": profile.engagement_rate,
        "posts": profile.posts,
        "stated": profile.stated,
    }


def _cautious(found: CautiousPlan) -> dict[str, object]:
    return {
        "strength": found.strength,
        "value": found.value,
        "best": found.best,
        "seeds": [seed.user for seed in found.seeds],
    }


def _second_opinion(opinion: SecondOpinion) -> dict[str, object]:
    return {
        "our_plan": {"value": opinion.ours.value, "spend": opinion.ours.spend},
        "swaps": [
            {"drop": swap.drop.user, "add": names.references(swap.add), "gain": swap.gain}
            for swap in opinion.swaps
        ],
    }
