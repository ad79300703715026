"""Where it lands: the map, the reach in each community, and the leading hires' overlap."""

from string import ascii_uppercase

from planner.core.record import Community, CommunityReach, PlanRecord
from planner.report import charts, figures, names
from planner.report.card import Card, Chart, TextTable
from planner.report.cards.reach.network_map import community_colour, network_map
from planner.report.cards.reach.overlap import overlap_card
from planner.report.rounding import percent

MISSED = 0.02  # a community with less than this share reached is all but missed
MINOR = 0.02  # of all who count
VISIBLE = 0.1  # smaller shares would be slivers on a scale that runs to 100%


def community_card(plan: PlanRecord, landing: CommunityReach) -> Card | None:
    if plan.value <= 0 or not landing.communities:
        return None
    parts = [_communities(plan, landing), overlap_card(plan, landing)]
    return Card(
        id="landing",
        title="Where it lands",
        finding=_finding(plan, landing),
        chart=_map(plan, landing) if landing.users else None,
        parts=[part for part in parts if part],
    )


def _main(landing: CommunityReach) -> list[Community]:
    """Those worth a sentence: it is no finding that a group of three was missed."""
    fewest = MINOR * sum(community.users for community in landing.communities)
    return [each for each in landing.communities if each.leaders and each.users > fewest]


def _finding(plan: PlanRecord, landing: CommunityReach) -> str:
    named = _main(landing)
    if not named:
        return "The network has no large communities, so the result is spread over small groups."
    best = max(named, key=lambda community: community.value)
    with_hires = sum(community.seeds > 0 for community in named)
    share = percent(min(1, best.value / plan.value))
    if len(named) == 1:
        return f"The network has one main community, {_around(best)}, with {share} of the result."
    some = "each" if with_hires == len(named) else with_hires or "none"
    return (
        f"You hire in {some} of the {len(named)} main communities, and the one "
        f"{_around(best)} leads with {share} of the result."
    )


def _map(plan: PlanRecord, landing: CommunityReach) -> Chart:
    drawn = sum(user.hired for user in landing.users)
    hires = "hires" if drawn == len(plan.seeds) else f"{drawn:,} leading hires"
    chance = ", larger where that is more likely" if plan.options.spec.unit.is_people else ""
    shown = sorted({user.community for user in landing.users})
    return Chart(
        figure=network_map(plan, landing),
        caption=f"Large dots are {hires}, numbered as in the table. Small dots are some of the "
        f"people they reach{chance}. A community is a group with many ties among its members, "
        "named after its biggest account.",
        key=[(community_colour(landing, place), _label(landing, place)) for place in shown],
    )


def _communities(plan: PlanRecord, landing: CommunityReach) -> Card | None:
    counted = [(place, each) for place, each in enumerate(landing.communities) if each.users]
    named = _main(landing)
    if len(counted) < 2 or not named:
        return None
    best = max(named, key=lambda community: community.share_reached)
    worst = min(named, key=lambda community: community.share_reached)
    reach, reached = plan.options.spec.unit.touches
    finding = f"It {reach} {percent(best.share_reached)} of the community {_around(best)}"
    if worst is best:
        finding += "."
    elif worst.share_reached == 0:
        finding += f", and misses the one {_around(worst)} altogether."
    elif worst.share_reached < min(MISSED, best.share_reached / 4):
        finding += (
            f", and all but misses the one {_around(worst)} ({percent(worst.share_reached)})."
        )
    else:
        finding += f", down to {percent(worst.share_reached)} of the one {_around(worst)}."
    bars = [
        charts.Bar(
            _label(landing, place),
            each.share_reached,
            f"{percent(each.share_reached)} of {each.users:,}",
            community_colour(landing, place),
            whole=1 if best.share_reached >= VISIBLE else 0,
        )
        for place, each in counted
    ]
    rows = [
        (
            _label(landing, place, names.LONGEST),
            bar.text,
            f"{each.seeds:,}",
            figures.figure(plan, each.value),
        )
        for bar, (place, each) in zip(bars, counted, strict=True)
    ]
    members = "members in your audience" if plan.options.audience else "members"
    return Card(
        id="communities",
        title="Reach by community",
        finding=finding,
        chart=Chart(
            figure=charts.bars(bars, track=charts.GRID),
            caption=f"The share of each community's {members} who {reached}.",
            numbers=TextTable(("Community", "Share", "Hires", charts.value_title(plan)), rows),
        ),
    )


def _around(community: Community) -> str:
    return f"around {names.handle(community.leaders[0])}"


def _label(landing: CommunityReach, place: int, most: int = 22) -> str:
    leaders = landing.communities[place].leaders
    if not leaders:
        return "Everyone else"
    return f"{ascii_uppercase[place]} · {names.handle(leaders[0], most)}"
