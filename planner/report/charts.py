"""The look that all charts share, as plain Plotly JSON: graph_objects is slow to load."""

import html
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from planner.record import Plan
from planner.report import wording
from planner.report.card import Figure

INK = "#12304F"
MUTED = "#566474"
GRID = "#E6EAEE"
GREY = "#A9B3BE"
PALE = "#B5D5E9"
# Okabe and Ito's palette, whose colours stay apart with every common colour blindness.
BLUE, ORANGE, GREEN, PINK = "#0072B2", "#E69F00", "#009E73", "#CC79A7"
SKY, VERMILION, YELLOW, BLACK = "#56B4E9", "#D55E00", "#F0E442", "#222222"
PALETTE = (BLUE, ORANGE, GREEN, PINK, SKY, VERMILION, YELLOW, BLACK)
FONT = '-apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif'


@dataclass(frozen=True)
class Bar:
    label: str
    value: float
    text: str
    colour: str
    whole: float | None = None  # a pale track behind the bar


def literal(text: str) -> str:
    """Plotly reads labels as a kind of HTML. It leaves %{} alone outside templates."""
    return html.escape(text, quote=False)


def hover(texts: Iterable[str]) -> dict[str, Any]:
    return {"hoverinfo": "text", "hovertext": [literal(t).replace("\n", "<br>") for t in texts]}


def axis(title: str = "", **settings: Any) -> dict[str, Any]:
    return {
        "type": "linear",
        "title": {"text": literal(title), "font": {"size": 12}, "standoff": 10},
        "fixedrange": True,  # so that a finger on the chart scrolls the page
        "automargin": True,
        "gridcolor": GRID,
        "zerolinecolor": GREY,
        "separatethousands": True,
        "exponentformat": "B",
        "minexponent": 4,
        **settings,
    }


def label_axis(labels: Sequence[str], **settings: Any) -> dict[str, Any]:
    """Rows by position, so that equal or numeric labels stay separate rows."""
    return axis(
        tickvals=list(range(len(labels))),
        ticktext=[literal(label) for label in labels],
        showgrid=False,
        zeroline=False,
        ticklabelstandoff=6,
        tickfont={"color": INK},
        **settings,
    )


def value_title(plan: Plan) -> str:
    return money_title(plan, "Value") if plan.in_money else wording.unit(plan).capitalize()


def money_title(plan: Plan, title: str) -> str:
    return f"{title} ({plan.source.currency})" if plan.source.currency else title


def label(text: str, x: float, y: float, **settings: Any) -> dict[str, Any]:
    return {
        "text": literal(text),
        "x": x,
        "y": y,
        "showarrow": False,
        "font": {"color": INK, "size": 13},
        **settings,
    }


def figure(data: Sequence[dict[str, Any]], *, height: int, **layout: Any) -> Figure:
    return {
        "data": data,
        "layout": {
            "height": height,
            "font": {"family": FONT, "size": 12, "color": MUTED},
            "margin": {"l": 2, "r": 8, "t": 6, "b": 6},
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
            "showlegend": False,
            "dragmode": False,
            "hovermode": "closest",
            "hoverlabel": {"bgcolor": INK, "bordercolor": INK, "font": {"color": "white"}},
            **layout,
        },
    }


def bars(rows: Sequence[Bar]) -> Figure:
    """Bars with their words above them, which leaves a phone's whole width to both."""
    places = list(range(len(rows)))
    shared = {"type": "bar", "orientation": "h", "y": places, "width": 0.3, "hoverinfo": "skip"}
    longest = max(max(row.value, row.whole or 0) for row in rows)
    words = [
        label(text, side, place - 0.17, xref="paper", xanchor=anchor, yanchor="bottom")
        for place, row in enumerate(rows)
        for text, side, anchor in ((row.label, 0, "left"), (row.text, 1, "right"))
    ]
    return figure(
        [
            {**shared, "x": [row.whole or 0 for row in rows], "marker": {"color": GRID}},
            {
                **shared,
                "x": [max(row.value, 0) for row in rows],
                "marker": {"color": [row.colour for row in rows]},
            },
        ],
        height=50 * len(rows) + 6,
        margin={"l": 0, "r": 0, "t": 2, "b": 2},
        barmode="overlay",
        xaxis=axis(visible=False, range=[0, longest or 1]),
        yaxis=axis(visible=False, range=[len(rows) - 0.7, -0.7]),
        annotations=words,
    )
