"""The picture of the leading hires and the people they reach."""

import math
from dataclasses import replace
from statistics import median
from string import ascii_uppercase
from typing import Any

from planner.core.record import CommunityReach, MapUser, PlanRecord
from planner.report import charts, names
from planner.report.card import Figure
from planner.report.rounding import percent

DARK = {charts.BLUE, charts.GREEN, charts.VERMILION, charts.BLACK}
WIDTH, TALL, SHORT = 300, 430, 260  # pixels on a phone, where the map is most crowded
CLEARANCE = 25  # pixels between the centres of two labels
FEWEST_LETTERED = 6  # dots; a letter among fewer would point at the wrong neighbours


class _Labels:
    """Keeps the map's numbers and letters from covering one another."""

    def __init__(self, height: int) -> None:
        self._height = height
        self._taken: list[tuple[float, float]] = []

    def place(self, user: MapUser) -> MapUser:
        """The user, moved along a spiral to the first spot that is clear."""
        for step in range(1000):
            radius, angle = 4 * math.sqrt(step), 2.4 * step
            x = min(max(user.x * WIDTH + radius * math.cos(angle), 0), WIDTH)
            y = min(max(user.y * self._height + radius * math.sin(angle), 0), self._height)
            if all(math.dist((x, y), other) >= CLEARANCE for other in self._taken):
                break
        self._taken.append((x, y))
        return replace(user, x=x / WIDTH, y=y / self._height)


def community_colour(landing: CommunityReach, place: int) -> str:
    named = landing.communities[place].leaders
    return charts.PALETTE[place % len(charts.PALETTE)] if named else charts.GREY


def network_map(plan: PlanRecord, landing: CommunityReach) -> Figure:
    height = TALL if len(landing.users) > 60 else SHORT
    labels = _Labels(height)
    users = [labels.place(user) if user.hired else user for user in landing.users]
    landing = replace(landing, users=tuple(users))
    ties = {
        "type": "scatter",
        "mode": "lines",
        "x": [
            x for a, b in landing.ties for x in (round(users[a].x, 4), round(users[b].x, 4), None)
        ],
        "y": [
            y for a, b in landing.ties for y in (round(users[a].y, 4), round(users[b].y, 4), None)
        ],
        "line": {"color": "rgba(86, 100, 116, 0.18)", "width": 0.7},
        "hoverinfo": "skip",
    }
    return charts.figure(
        [ties, _reached(plan, landing), _hired(plan, landing)],
        height=height + 48,
        margin={"l": 14, "r": 14, "t": 16, "b": 14},
        xaxis=charts.axis(visible=False, range=[-0.02, 1.02]),
        yaxis=charts.axis(visible=False, range=[-0.02, 1.02]),
        annotations=_letters(landing, labels),
    )


def _reached(plan: PlanRecord, landing: CommunityReach) -> dict[str, Any]:
    users = [user for user in landing.users if not user.hired]
    by_chance = plan.options.spec.unit.is_people
    return {
        **_dots(users),
        "mode": "markers",
        "marker": {
            "color": [community_colour(landing, user.community) for user in users],
            "size": [round(4 + 6 * user.chance**0.5, 1) if by_chance else 7 for user in users],
            "opacity": 0.8,
            "line": {"color": "white", "width": 0.5},
        },
        **charts.hover(
            names.handle(user.user, 40) + (f"\nchance: {percent(user.chance)}" if by_chance else "")
            for user in users
        ),
    }


def _hired(plan: PlanRecord, landing: CommunityReach) -> dict[str, Any]:
    ranks = {seed.user: rank for rank, seed in enumerate(plan.seeds, start=1)}
    users = [user for user in landing.users if user.hired]
    colours = [community_colour(landing, user.community) for user in users]
    numbers = [str(ranks[user.user]) for user in users]
    return {
        **_dots(users),
        "mode": "markers+text",
        "text": numbers,
        "textfont": {
            "size": 11,
            "weight": 700,
            "color": ["white" if colour in DARK else "black" for colour in colours],
        },
        "marker": {
            "color": colours,
            "size": [max(22, 7 * len(number) + 5) for number in numbers],
            "opacity": 1,
            "line": {"color": "white", "width": 1.5},
        },
        **charts.hover(f"{names.handle(user.user, 40)}\nhired" for user in users),
    }


def _dots(users: list[MapUser]) -> dict[str, Any]:
    return {
        "type": "scatter",
        "x": [round(user.x, 4) for user in users],
        "y": [round(user.y, 4) for user in users],
        "cliponaxis": False,
    }


def _letters(landing: CommunityReach, labels: _Labels) -> list[dict[str, Any]]:
    """A letter amid each community, so that colour is not the only clue."""
    letters = []
    for place, community in enumerate(landing.communities):
        members = [user for user in landing.users if user.community == place]
        if community.leaders and len(members) >= FEWEST_LETTERED:
            middle = median(user.x for user in members), median(user.y for user in members)
            spot = labels.place(min(members, key=lambda user: math.dist((user.x, user.y), middle)))
            box = {"bgcolor": "white", "bordercolor": community_colour(landing, place), "width": 13}
            font = {**charts.BOLD, "size": 12}
            letters.append(charts.label(ascii_uppercase[place], spot.x, spot.y, font=font, **box))
    return letters
