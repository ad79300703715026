"""What changed between two stored plans, and whether the change means anything."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import polars as pl

from planner.core.flags import options_in, spelled
from planner.core.objectives import Unit
from planner.core.options import WEAK_SPREAD, PlanOptions
from planner.core.record import PlanRecord, SeedRecord
from planner.ingest.values.currency import same_currency
from planner.ingest.values.ids import user_key


@dataclass(frozen=True, kw_only=True)
class Comparison:
    before: PlanRecord
    after: PlanRecord
    added: tuple[SeedRecord, ...]
    dropped: tuple[SeedRecord, ...]
    kept: tuple[SeedRecord, ...]
    rebought: tuple[tuple[SeedRecord, SeedRecord], ...]  # kept, for other offers: before and after
    spend_change: Decimal | None  # None across currencies
    value_change: float | None  # None across units, such as people and exposure points
    warnings: tuple[str, ...]  # how the models or the data differ

    @property
    def noise(self) -> float:
        """How far apart sampling alone could put the two values."""
        return math.hypot(*(p.value - p.value_interval[0] for p in (self.before, self.after)))

    @property
    def clear(self) -> bool:
        """Whether the results differ by more than sampling and rounding could explain."""
        return not math.isclose(self.before.value, self.after.value, abs_tol=self.noise)


def with_the_first(plans: Sequence[PlanRecord]) -> tuple[Comparison, list[str]]:
    """The last plan against the first, and the warnings of every plan against it."""
    steps = [compare_plans(plans[0], each) for each in plans[1:]]
    return steps[-1], list(dict.fromkeys(text for step in steps for text in step.warnings))


def compare_plans(before: PlanRecord, after: PlanRecord) -> Comparison:
    exact = before.source.exact_ids and after.source.exact_ids
    old, new = _keyed_seeds(before, exact=exact), _keyed_seeds(after, exact=exact)
    old_keys, new_keys = dict(old), dict(new)
    same_money = _same_money(before.source.quoted_currency, after.source.quoted_currency)
    same_unit = _unit(before) == _unit(after) and (same_money or not after.in_money)
    return Comparison(
        before=before,
        after=after,
        added=tuple(seed for key, seed in new if key not in old_keys),
        dropped=tuple(seed for key, seed in old if key not in new_keys),
        kept=tuple(seed for key, seed in new if key in old_keys),
        rebought=tuple(
            (old_keys[key], seed)
            for key, seed in new
            if key in old_keys and _offers(old_keys[key]) != _offers(seed)
        ),
        spend_change=after.spend - before.spend if same_money else None,
        value_change=after.value - before.value if same_unit else None,
        warnings=(*_model_warnings(before, after), *_data_warnings(before, after)),
    )


def at_one_spread(plans: Sequence[PlanRecord]) -> list[PlanRecord]:
    """Beside plans made for weak spread, those made for the textbook model take their value there.

    Otherwise a cautious plan would seem far worse than the one that recommended it.
    """
    others = {plan.options.strength for plan in plans if not plan.cautious}
    return [_at_weak_spread(plan) if others == {WEAK_SPREAD} else plan for plan in plans]


def _at_weak_spread(plan: PlanRecord) -> PlanRecord:
    if not (weak := plan.cautious):
        return plan
    # Both were sampled to the same relative error.
    low, high = (end * weak.value / (plan.value or 1) for end in plan.value_interval)
    options = replace(plan.options, strength=weak.strength)
    return replace(
        plan, value=weak.value, value_interval=(low, high), options=options, insights=None
    )


def _keyed_seeds(plan: PlanRecord, *, exact: bool) -> list[tuple[str, SeedRecord]]:
    """Another ingest may have spelled the same user differently."""
    handles = pl.Series([seed.user for seed in plan.seeds], dtype=pl.String)
    keys = handles.to_frame("user").select(user_key(pl.col("user"), exact=exact)).to_series()
    return list(zip(keys, plan.seeds, strict=True))


def _same_money(one: str | None, other: str | None) -> bool:
    return not one or not other or same_currency(one, other)


def _unit(plan: PlanRecord) -> Unit | None:
    return None if plan.in_money else plan.options.spec.unit


def _model_warnings(before: PlanRecord, after: PlanRecord) -> list[str]:
    differences = [
        f"{each.flag} {old}, then {new}"
        for each in options_in(PlanOptions)
        if each.of_model
        if (old := _setting(before, each.name)) != (new := _setting(after, each.name))
    ]
    if not differences:
        return []
    return [
        f"The plans' models differ ({'; '.join(differences)}), so their results measure "
        "different things; to judge both lists alike, score one with `planner evaluate`."
    ]


def _setting(plan: PlanRecord, name: str) -> str:
    match getattr(plan.options, name):
        case None | ():
            return "not set"
        case tuple(conditions):
            return " ".join(sorted(set(conditions)))
        case setting:
            return spelled(setting)


def _data_warnings(before: PlanRecord, after: PlanRecord) -> list[str]:
    old, new = before.source, after.source
    if not _same_money(old.quoted_currency, new.quoted_currency):
        return [
            f"The plans' data differ, and their prices are in {old.currency} and {new.currency}, "
            "so their spends can't be compared."
        ]
    if old.fingerprint == new.fingerprint:
        return []
    sizes = [old.size, new.size]
    cause = "the ties or the rate card changed" if sizes[0] == sizes[1] else ", then ".join(sizes)
    return [f"The plans' data differ ({cause}), which may explain some of the change."]


def _offers(seed: SeedRecord) -> set[str]:
    return {offer.name for offer in seed.offers}
