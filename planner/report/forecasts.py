"""What every output says of a campaign's range, and of paid posts."""

from decimal import Decimal

from planner.core.phrases import count
from planner.core.record import Forecast, PaidBasis, PlanRecord
from planner.report import amounts
from planner.report.rounding import DUST, percent, significant, supported


def rough(plan: PlanRecord, outcome: float, spread: float) -> str:
    return amounts.digits(plan, _rounded(plan, outcome, spread))


def headline_figure(plan: PlanRecord) -> Decimal:
    """The typical result where there is a range, and otherwise the value, as it is shown."""
    if forecast := plan.forecast:
        return _rounded(plan, forecast.typical, forecast.high - forecast.low)
    return supported(plan, plan.value)


def _rounded(plan: PlanRecord, outcome: float, spread: float) -> Decimal:
    """A few hundred simulations place a quantile to two digits, or to a part of a narrow spread."""
    digits = 6
    if spread > DUST * outcome:
        finer = Decimal(outcome).adjusted() - Decimal(spread / 2).adjusted()
        digits = min(max(finer + 1, 2), digits)
    return significant(round(outcome) if plan.counts_whole else outcome, digits)


def between(plan: PlanRecord, low: float, high: float) -> str:
    """680 to 1,100; one figure if they are alike."""
    return " to ".join(dict.fromkeys(rough(plan, end, high - low) for end in (low, high)))


def typical(plan: PlanRecord, forecast: Forecast) -> str:
    return rough(plan, forecast.typical, forecast.high - forecast.low)


def likely(plan: PlanRecord, forecast: Forecast) -> str:
    return f"likely {between(plan, forecast.low, forecast.high)}"


def sentences(plan: PlanRecord, *, client: bool) -> list[tuple[str, str]]:
    """What stands under the headline, each with its title."""
    if not (plan.forecast and plan.paid and plan.seeds):
        return []
    is_apart = plan.paid.share != 1 and bool(plan.insights and plan.insights.backtest)
    paid = _paid(plan, client=client) + " The back-test's figures are for usual posts." * is_apart
    return [("The range", _range(plan, plan.forecast)), ("Paid posts", paid)]


def _range(plan: PlanRecord, forecast: Forecast) -> str:
    ends = amounts.with_unit(plan, between(plan, forecast.low, forecast.high))
    total = amounts.shown(plan, plan.value)
    if not forecast.is_measured:
        return (
            f"{ends} is a rough guide, from how other creators' campaigns varied. The hires' "
            f"figures in the tables come to {total}; most campaigns fall short of such a sum."
        )
    tested = plan.insights.backtest if plan.insights else None
    held = tested.held if tested else None
    record = "" if held is None else f"; an earlier plan's, in the back-test, held {percent(held)}"
    return (
        f"{ends} is measured on your posts, and meant to hold 8 campaigns in 10{record}. The "
        f"tables add up to the long-run average, {total}."
    )


def _paid(plan: PlanRecord, *, client: bool) -> str:
    assert plan.paid
    share, posts = f"{100 * plan.paid.share:.4g}%", count(plan.paid.posts, "paid post")
    match plan.paid.basis:
        case PaidBasis.GIVEN:
            return f"Each is taken to get {share} of a usual post, as you gave."
        case PaidBasis.MEASURED if plan.paid.share < 1:
            return f"Each is taken to get {share} of a usual post, as measured on your {posts}."
        case PaidBasis.MEASURED:
            return f"Nothing is taken off, since no drop is measured on your {posts}."
    remedy = "" if client else " To allow for that, give --paid-factor 0.7."
    return f"Each is assumed to do as well as a usual post, but most get about 30% less.{remedy}"
