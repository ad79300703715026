import decimal
import pickle
from dataclasses import replace
from decimal import Decimal

import numpy as np
import polars as pl
import pytest

import planner
from planner.campaign import planning
from planner.core.workers import Workers
from planner.report import page
from tests.tiny import power_law

MARKUP = "<img src=x onerror=alert(1)>"
SHEET = pl.DataFrame(
    {
        "handle": ["ana", MARKUP],
        "followers": [50_000, 7000],
        "reel views": [5000, 700],
        "reel price": ["$1234.56", "$100"],
        "story views": [900, 10],
        "story price": ["$50", "$9000"],
    }
)


def on_a_network():
    town = power_law(300, 1500)
    return planner.plan(town.graph(), town.costs, 512.34)


def on_a_sheet():
    return planner.plan_creators(SHEET, 1400.01)


each_plan = pytest.mark.parametrize("make", [on_a_network, on_a_sheet])


def test_the_frame_has_a_row_a_hire_with_exact_costs():
    plan = on_a_sheet()
    frame = plan.to_frame()
    assert frame.columns == ["user", "cost", "marginal", "if_dropped", "alone", "offers"]
    assert frame.select("user", "cost", "offers").rows() == [
        (MARKUP, 100, ["reel"]),
        ("ana", Decimal("1284.56"), ["reel", "story"]),
    ]
    assert frame["marginal"].sum() == pytest.approx(plan.value)


def test_a_plan_of_nobody_has_the_same_columns_and_displays():
    plan = planner.plan_creators(SHEET, 500, value=0.001, profit=True)
    assert (plan.to_frame().height, plan.to_frame().columns) == (0, on_a_sheet().to_frame().columns)
    assert "<table" not in plan._repr_html_()
    assert plan.warnings[0] in repr(plan)


def test_the_display_gives_the_hires_and_warnings_and_keeps_text_as_text():
    plan = on_a_sheet()
    for shown in (repr(plan), plan._repr_html_()):
        assert all(words in shown for words in ("$1,384.56", "reel + story", "Warning: No overlap"))
    assert MARKUP in repr(plan)
    assert "<img" not in plan._repr_html_()
    assert "&lt;img" in plan._repr_html_()


def test_a_long_plan_displays_its_leading_hires():
    users = [f"u{number}" for number in range(100)]
    plan = planner.plan_creators(pl.DataFrame({"handle": users, "followers": 9, "price": 1}), 100)
    assert plan._repr_html_().count("<tr>") == 16
    assert "And 85 more" in repr(plan)


@each_plan
def test_the_report_is_of_the_plan_returned_and_as_full_as_the_command_s(make, monkeypatch):
    plan, written = pickle.loads(pickle.dumps(make())), []
    made = plan._made
    whole = planning.make_plan(
        made.instance.dataset, made.instance.options, Workers(), insights=True
    )
    monkeypatch.setattr(planning, "search", None)
    monkeypatch.setattr(page, "write_report", lambda record, path, editor: written.append(record))
    plan.write_report("plan.html")
    assert written[0].seeds is made.record.seeds
    assert written == [replace(whole, created=made.record.created)]


def test_the_report_names_no_working_copy(tmp_path):
    on_a_sheet().write_report(tmp_path / "plan.html")
    text = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert "This plan was made in Python" in text
    assert "Parquet" not in text
    assert "--costs creators" not in text


@each_plan
def test_the_caller_s_arithmetic_neither_matters_nor_changes(make, tmp_path):
    usual = make()
    odd = decimal.Context(prec=2, rounding=decimal.ROUND_UP, traps=list(decimal.getcontext().traps))
    with decimal.localcontext(odd) as context, np.errstate(all="raise"):
        before = repr(context), np.geterr()
        plan = make()
        plan.write_report(tmp_path / "plan.html")
        shown, frame = (repr(plan), plan._repr_html_()), plan.to_frame()
        chosen = planner.edl(lambda s: len(s) * decimal.getcontext().prec, [1.01, 1.02], 2.02)
        assert (repr(decimal.getcontext()), np.geterr()) == before
    assert (plan, shown) == (usual, (repr(usual), usual._repr_html_()))
    assert frame.equals(usual.to_frame())
    assert chosen.value == 2
