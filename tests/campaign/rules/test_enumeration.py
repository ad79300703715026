"""Plans under rules, and all that is said of them, against every possible plan."""

from decimal import Decimal
from itertools import combinations

import pytest

from planner.core.errors import InputError
from planner.solve import branch_and_bound
from planner.solve.linear import program
from tests.briefs import TinyBrief, TinyRule
from tests.sheets import plan_on
from tests.tiny import proved_bound


def briefs(folder, objective, count):
    for seed in range(count):
        brief = TinyBrief.random(seed, folder, objective)
        if min(brief.spend([offer]) for offer in brief.prices) <= brief.budget:
            yield brief


def check_refusal(brief, message):
    """The rules that it names clash, and no fewer do."""
    rules = {repr(str(rule)): rule for rule in brief.rules}
    if most := brief.options["max_seeds"]:
        rules["--max-seeds"] = TinyRule("hires", "<=", most)
    named = [rule for name, rule in rules.items() if name in message]
    assert not brief.plans(rules=named), message
    assert all(brief.plans(rules=fewer) for fewer in combinations(rules.values(), len(named) - 1))


@pytest.mark.parametrize(
    ("objective", "count", "is_helped"),
    [
        ("revenue", 40, True),
        pytest.param("reach", 400, True, marks=pytest.mark.slow),
        pytest.param("reach", 200, False, marks=pytest.mark.slow),
        pytest.param("cascade", 150, True, marks=pytest.mark.slow),
    ],
)
def test_the_plan_keeps_the_rules_and_is_the_best_that_does(
    tmp_path, monkeypatch, objective, count, is_helped
):
    if not is_helped:  # as on a large sheet: no enumeration, and a core that leaves most fixed
        monkeypatch.setattr(branch_and_bound, "MOST_CANDIDATES", -1)
        monkeypatch.setattr(program, "CORE", 2)
        monkeypatch.setattr(program, "WIDE_CORE", 4)
    noise, shares, refused = 0.02 if objective == "cascade" else 1e-6, [], 0
    for brief in briefs(tmp_path, objective, count):
        if not (possible := brief.plans()):
            with pytest.raises(InputError, match="No plan") as refusal:
                plan_on(brief.dataset, brief.budget, **brief.options)
            check_refusal(brief, str(refusal.value))
            refused += 1
            continue
        plan = plan_on(brief.dataset, brief.budget, **brief.options)
        bought, best = brief.offers_of(plan.seeds), max(possible, key=brief.result)
        assert brief.keeps(bought), brief.options
        assert plan.spend == brief.spend(bought) == sum(vars(plan.costs).values())
        assert all(each.is_kept for each in plan.rules)
        if not plan.options.profit:
            assert proved_bound(brief.dataset, plan.options) >= brief.value(best) - 1e-6
        else:
            assert plan.profit_bound >= brief.result(best) - 1e-6
        shares.append(1 - (brief.result(best) - brief.result(bought)) / max(brief.value(best), 1))
    assert count / 10 < refused < 2 * count / 3
    assert min(shares) >= 0.95
    assert sum(share >= 1 - noise for share in shares) >= 0.95 * len(shares)


@pytest.mark.parametrize("objective", [pytest.param("reach", marks=pytest.mark.slow), "revenue"])
def test_every_what_if_keeps_the_rules(tmp_path, objective):
    replaced = 0
    for brief in (each for each in briefs(tmp_path, objective, 40) if each.plans()):
        plan = plan_on(brief.dataset, brief.budget, insights=True, **brief.options)
        bought, insights = brief.offers_of(plan.seeds), plan.insights

        def is_possible(value, spend, budget=None, brief=brief):
            alike = (each for each in brief.plans(budget) if brief.spend(each) == spend)
            return any(brief.value(each) == pytest.approx(value) for each in alike)

        assert all(
            is_possible(s.value, s.spend) for s in (plan.edl, *vars(plan.baselines).values())
        )
        assert all(is_possible(p.value, p.spend, p.budget) for p in insights.budget_curve.points)
        for fallback in insights.fallbacks:
            own = {offer for offer in bought if offer[0] == fallback.user}
            assert brief.keeps(bought - own | brief.offers_of(fallback.replacements))
            if len(own) == 1 and fallback.top_price is not None:
                dearer = brief.prices | dict.fromkeys(own, fallback.top_price)
                caps = [rule._replace(sign="<=") for rule in brief.rules if rule.sign != ">="]
                assert brief.keeps(own, rules=caps, prices=dearer)
            replaced += 1
        rules = [*brief.rules, *(TinyRule("hires", "<=", n) for n in [plan.options.max_seeds] if n)]
        for place, gain in enumerate(insights.rule_gains):
            best = max(map(brief.result, brief.plans(rules=rules[:place] + rules[place + 1 :])))
            assert gain == pytest.approx(best - brief.result(bought), abs=0.03 * plan.value + 1e-6)
    assert replaced > 20


@pytest.mark.slow
def test_a_target_is_met_within_the_rules(tmp_path):
    met = 0
    for brief in (each for each in briefs(tmp_path, "reach", 40) if each.plans()):
        is_exact = any(rule.is_share and rule.sign == "=" for rule in brief.rules)
        if (target := max(map(brief.result, brief.plans()))) > 0.1 and not is_exact:
            plan = plan_on(brief.dataset, target=target, **brief.options)
            assert brief.keeps(brief.offers_of(plan.seeds), plan.budget or Decimal("1e-9"))
            met += plan.result >= target - 1e-6 and plan.budget <= Decimal("1.06") * brief.budget
            assert plan.result >= target - 1e-6, brief.options
    assert met >= 20
