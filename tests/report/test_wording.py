import re
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given, strategies as st

from planner.report import amounts, judgements, wording
from tests.report import plans


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("typical", "Hire these 14 people for $4,787 to reach about 640 others."),
        ("one seed", "Hire this one person for $100 to reach about 10 others."),
        ("revenue", "Hire these 14 people for $4,787 to earn about 645 exposure points."),
        ("in money", "Hire these 3 people for $800 to bring in about $1,570."),
        ("in python", "Hire these 14 people for a total of 4,787 to reach about 640 others."),
        ("no spend", "Hire these 2 people for free to reach about 20 others."),
        ("no value", "Hire this one person for $100 to reach nobody else."),
        ("no seeds", "Hire nobody: no hire within this budget would add anything."),
        ("own list", "For $1,374, your 5 picks would reach about 171 others."),
        (
            "rules",
            "Hire these 6 people for an estimated $1,364 "
            "to reach about 206 others in your audience.",
        ),
    ],
)
def test_headline(name, expected):
    if name not in ("revenue", "no seeds"):  # the rest have assumed chances
        expected = expected[:-1] + ", if word spreads as we assume."
    assert wording.headline(plans.VARIATIONS[name]()) == expected


@pytest.mark.parametrize(
    ("value", "bound", "expected"),
    [
        (100, 103, "can beat it by more than 3%"),
        (100, 103.001, "can beat it by more than 3.1%"),
        (100, 100.001, "can beat it by more than 0.1%"),
        (100, 109.99, "can beat it by more than 10%"),
        (100, 100, "does better"),
        (100, 350.2, "reaches more than 351 people"),
        (0, 2.51, "reaches more than 3 people"),
    ],
)
def test_bound_sentence(value, bound, expected):
    sentence = wording.bound_sentence(plans.plan(value=value, upper_bound=bound))
    assert sentence == f"No plan within this budget {expected} (95% confidence)."


def test_a_wide_gap_is_called_what_cannot_be_ruled_out():
    sentence = wording.bound_sentence(plans.plan(value=100, upper_bound=124.1))
    assert sentence.startswith(
        "We can't rule out a plan within this budget that beats it by up to 25%"
    )
    assert "no sign that there is such a plan" in sentence


def test_the_bound_names_rules_and_claims_no_confidence_where_exact():
    assert "and these rules" in wording.bound_sentence(plans.with_rules())
    assert wording.bound_sentence(plans.VARIATIONS["revenue"]()).endswith("than 3.2%.")


@given(st.floats(1e-3, 1e9), st.floats(1e-6, 0.99))
def test_the_bound_never_promises_more_than_was_proved(value, gap):
    plan = plans.plan([], value=value, upper_bound=value * (1 + gap))
    stated = float(re.search(r"(?:than|up to) ([\d.]+)%", wording.bound_sentence(plan))[1])
    assert gap * 100 - 1e-9 <= stated <= gap * 100 + 1


@pytest.mark.parametrize(
    ("total", "error", "value", "expected"),
    [
        (621.4, 6, 621.4, "620"),
        (621.4, 2, 621.4, "621"),
        (123_456, 900, 123_456, "123,000"),
        (123_456, 900, 1234, "1,200"),
        (621.4, 6, 3.26, "3"),
        (621.4, 6, -0.42, "-0.4"),
        (123_456, 1200, 24.2, "24"),
        (621.4, 6, -1e-13, "0"),
        (7567.3, 0, 7567.3, "7,567"),
        (0.004, 0, 0.00123, "under 1"),
    ],
)
def test_figures_keep_the_digits_that_the_interval_supports(total, error, value, expected):
    plan = plans.plan([], value=total, value_interval=(total - error, total + error))
    assert amounts.shown(plan, value) == expected


@given(st.floats(100, 1e12), st.floats(0.005, 0.5))
def test_the_rounded_value_lies_in_the_interval_and_the_interval_in_its_rounded_ends(value, error):
    low, high = value * (1 - error), value * (1 + error)
    plan = plans.plan([], value=value, value_interval=(low, high))
    first, last = (float(end) for end in amounts.interval(plan).replace(",", "").split(" to "))
    assert low <= float(amounts.shown(plan, value).replace(",", "")) <= high
    assert first <= low * (1 + 1e-11) and high <= last * (1 + 1e-11)


def test_a_loss_never_shows_as_breaking_even():
    assert amounts.times(0.999).startswith("0.99")


@pytest.mark.parametrize(("most", "shown"), [("1299", 1200), ("1140", 1133), ("990.5", 990)])
def test_a_top_price_rounds_down_but_not_past_the_fee(most, shown):
    assert (
        judgements.top_price(
            plans.plan(budget=Decimal(5000)), plans.seed(cost="1133"), Decimal(most)
        )
        == shown
    )


def test_money_without_a_currency_is_still_named():
    plan = replace(plans.in_money(), source=plans.in_python().source)
    assert amounts.quantity(plan, 1570) == "1,570 in value"


def test_the_terminal_can_import_it_cheaply():
    code = "import sys, planner.report.wording, planner.report.export; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"plotly", "jinja2", "numpy", "xlsxwriter"} & set(loaded.stdout.split())


@pytest.mark.parametrize(("marginal", "remarks"), [(-0.2, []), (-0.9, ["lowers the result"])])
def test_a_hire_is_not_blamed_for_sampling_error(marginal, remarks):
    assert wording.remarks(plans.plan(), plans.seed(marginal=marginal)) == remarks


@pytest.mark.parametrize(("bound", "stated"), [(754.5, "4.4%"), (1800.2, "1,810 people")])
def test_the_bound_has_one_form_throughout(bound, stated):
    plan = plans.plan(value=723, upper_bound=bound)
    assert stated in wording.bound_sentence(plan)
    assert wording.beats_bound(plan).endswith(stated)
