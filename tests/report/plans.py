"""Hand-built plans with invented users: a typical one, and each way that a plan can differ."""

import random
from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal

from planner.core import record
from planner.core.options import Direction, ObjectiveName, PlanOptions, Weights
from planner.core.source import EdgeReading, RateCardReading, Skipped, Source

AWKWARD = [
    "<img src=x onerror=window.broken=1>",
    "</script><script>window.broken=1</script>",
    "<b>bold</b> &amp; <br>",
    "%{x} $a^2$ {{ 7*7 }}",
    'o\'neil "the" great',
    "🎉 party 👩‍👩‍👧",
    "مريم_الطباخة",
    "\u202eדנה",
    "=1+1",
    "@ana",
    "-dash",
    "007",
    "9061234567890123456",
]
SOURCE = Source(
    edges=(
        EdgeReading(
            file="edges.csv",
            layout="comma-separated text; columns source, target",
            direction=Direction.INFLUENCES,
            weights=Weights.NONE,
            rows=20_003,
            rows_used=20_000,
            skipped=(Skipped(reason="self-tie", rows=3, first_lines=(4, 9, 12)),),
            example=("ana", "ben"),
        ),
    ),
    rate_card=RateCardReading(
        file="rates.csv", layout="columns user, price", rows=900, matched=900, currency="$"
    ),
    weights=Weights.NONE,
    exact_ids=False,
    users=3000,
    ties=20_000,
    hireable=900,
    fingerprint="0123456789abcdef",
)


def seed(user="ana", cost="100", marginal=10.0, **changes):
    plain = {"name": None, "estimated": False, "included": False, "audience": 40}
    values = {"marginal": marginal, "if_dropped": marginal * 0.8, "alone": abs(marginal) * 1.3}
    return record.SeedRecord(user=user, cost=Decimal(cost), **{**plain, **values, **changes})


def seeds(users, **changes):
    dice = random.Random(1)
    costs = [dice.randint(20, 700) for _ in users]
    return [
        seed(user, cost, cost / (4 + 9 * place / len(users)), **changes)
        for place, (user, cost) in enumerate(zip(users, costs, strict=True))
    ]


def handles(count, length=None):
    dice = random.Random(2)
    if length:
        return [dice.randbytes(length // 2).hex() for _ in range(count)]
    return [f"{dice.choice(['cook', 'runner', 'traveller'])}_{n}" for n in range(count)]


def other(value, spend=4990, seeds=5):
    return record.ScoredSet(value=value, spend=Decimal(spend), seeds=seeds)


def baselines(biggest, thriftiest):
    return record.Baselines(biggest_audience=other(biggest), audience_per_cost=other(thriftiest))


def plan(hires=None, *, options=None, **changes):
    hires = tuple(seeds(handles(14)) if hires is None else hires)
    value = changes.get("value", sum(hire.marginal for hire in hires))
    spend = sum((hire.cost for hire in hires), Decimal(0))
    budget = changes.get("budget", spend + 13)
    options = PlanOptions(**{"budget": budget, **(options or {})})
    error = value * 0.009 if not options.spec.exact else 0
    fields = {
        "id": 7,
        "created": datetime(2026, 3, 9, tzinfo=UTC),
        "version": "0.1.0",
        "options": options,
        "source": SOURCE,
        "budget": budget,
        "spend": spend,
        "in_money": False,
        "value": value,
        "value_interval": (value - error, value + error),
        "people": value if not options.spec.exact else None,
        "upper_bound": value * 1.0312,
        "seeds": hires,
        "edl": record.EdlResult(value=value * 0.93, queries=18_211, factor=5.1),
        "baselines": baselines(value * 0.81, value * 0.7),
        "sampling": record.Sampling(choice_walks=300_000, check_walks=600_000)
        if not options.spec.exact
        else None,
        "notices": (),
        "insights": insights(hires, value, budget, not options.spec.exact),
    }
    return record.PlanRecord(**{**fields, **changes})


def insights(hires, value, budget, sampled):
    dice = random.Random(3)
    leaders = sorted(hires, key=lambda hire: -hire.marginal)[:8]
    points = tuple(
        record.BudgetPoint(budget=budget * n / 4, value=value * (n / 4) ** 0.7, seeds=3 * n)
        for n in range(9)
    )
    fallbacks = tuple(
        record.Fallback(
            user=hire.user,
            replacements=tuple(reversed(hires[-4:]))[: place % 5],
            loss=hire.if_dropped * (0.5 - place / 12),
            top_price=None if hire.included else hire.cost * Decimal("1.437"),
        )
        for place, hire in enumerate(leaders)
    )
    risk = record.Risk(
        outcomes=tuple(sorted(round(value * dice.lognormvariate(0, 0.2)) for _ in range(500))),
        weaker=tuple(
            record.Sensitivity(
                share=share,
                plan=value * share**2,
                biggest_audience=value * share**2 * 0.81,
                audience_per_cost=value * share**2 * 0.7,
            )
            for share in (1, 0.5, 0.25)
        ),
    )
    return record.Insights(
        budget_curve=record.BudgetCurve(points=points, next_tenth=value * 0.06),
        landing=landing(leaders, value, dice),
        fallbacks=fallbacks,
        risk=risk if sampled else None,
    )


def landing(leaders, value, dice):
    names = [*(hire.user for hire in leaders), "ana", "ben", "cy", "di"][:4]
    parts = [(0.5, 0.31), (0.3, 0.2), (0.15, 0.1), (0, 0), (0.05, 0.02)]
    return record.CommunityReach(
        communities=tuple(
            record.Community(
                leaders=tuple(names[place : place + 1]),
                trait=names[place] if place == 1 else None,
                users=900 - 150 * place,
                seeds=len(leaders[place::3]) * (place < 3),
                value=value * part,
                share_reached=share,
            )
            for place, (part, share) in enumerate(parts)
        ),
        overlap=tuple(
            tuple(1 if a is b else dice.random() ** 4 / 3 for b in leaders) for a in leaders
        ),
        leaders=tuple(hire.user for hire in leaders),
    )


def own_list():
    hires = [*seeds(handles(4)), seed("already_reached", "250", -0.8)]
    swaps = (
        record.Swap(drop=hires[3], add=tuple(seeds(["ana", "ben"], estimated=True)), gain=31.0),
        record.Swap(drop=hires[4], add=(), gain=0.8),
    )
    opinion = record.SecondOpinion(ours=other(400.0, 1500, 11), swaps=swaps)
    return plan(hires, options={"budget": None}, second_opinion=opinion, upper_bound=410.0)


def in_money():
    hires = [seed("ana", "100", 950.0), seed("ben", "400", 500.0), seed("cy", "300", 120.0)]
    return plan(hires, options={"value": 2.5}, in_money=True, people=628.0)


def with_rules():
    hires = [seed("ana", included=True), *seeds(handles(5), estimated=True)]
    rules = {"include": ("ana",), "exclude": tuple(handles(12, 12)), "max_seeds": 6}
    rules |= {"audience": ("region=north",), "budget": None, "target": 250.0, "hops": 2}
    return plan(
        hires,
        options=rules | {"estimate_missing": True, "strength": 0.5},
        edl=record.EdlResult(value=200.0, queries=900, factor=None),
        notices=(record.Notice(kind="estimated", text="5 of the prices are our estimates."),),
    )


def with_cautious():
    made = plan()
    others = (*made.seeds[:3], *seeds([f"{user}2" for user in (*AWKWARD, *handles(30))]))
    cautious = record.CautiousPlan(
        strength=0.25,
        value=made.value / 16,
        best=made.value / 8,
        spend=made.spend,
        seeds=others,
        textbook_value=made.value / 2,
    )
    return replace(made, insights=replace(made.insights, cautious=cautious))


def in_python():
    return plan(id=None, source=replace(SOURCE, edges=(), rate_card=None))


VARIATIONS = {
    "typical": plan,
    "threshold": lambda: plan(options={"objective": ObjectiveName.THRESHOLD}),
    "revenue": lambda: plan(options={"objective": ObjectiveName.REVENUE}),
    "revenue in money": lambda: plan(
        options={"objective": ObjectiveName.REVENUE, "value": 9.0}, in_money=True
    ),
    "in money": in_money,
    "millions": lambda: plan(
        [seed(user, "1234567.89", 9_876_543.0) for user in handles(3)],
        in_money=True,
        source=replace(SOURCE, rate_card=replace(SOURCE.rate_card, currency="CHF")),
    ),
    "rules": with_rules,
    "own list": own_list,
    "no insights": lambda: plan(insights=None),
    "no seeds": lambda: plan([]),
    "no value": lambda: plan([seed(marginal=0.0)], upper_bound=3.0),
    "no spend": lambda: plan([seed("ana", "0"), seed("ben", "0")], budget=Decimal(0)),
    "one seed": lambda: plan([seed()]),
    "500 seeds": lambda: plan(seeds(handles(500))),
    "long handles": lambda: plan(seeds(handles(20, 40), name="Wolfeschlegelstein Hausenberger")),
    "awkward names": lambda: plan([replace(hire, name=hire.user) for hire in seeds(AWKWARD)]),
    "in python": in_python,
    "cautious": with_cautious,
}
