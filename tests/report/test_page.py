import base64
import gzip
import html
import json
import random
import re
from functools import cache
from typing import get_args, get_type_hints

import plotly.graph_objects as go
import pytest
from plotly.offline import get_plotlyjs

from planner.core.record import Notice
from planner.report import page, wording
from planner.report.cards.answer import NOTICE_TITLES
from tests.report import plans


@cache
def markup(name):
    return page.render(plans.VARIATIONS[name]()).partition(b'<script type="text/plain"')[0].decode()


def words(name):
    shown = re.sub(r"<(style|script)[ >].*?</\1>", "", markup(name), flags=re.S)
    return html.unescape(re.sub(r"\s+", " ", re.sub(r"<[^>]*>", " ", shown)))


def packed_rows(content):
    packed = re.search(rb'data-rows="([^"]*)"', content)[1]
    return json.loads(gzip.decompress(base64.b64decode(packed)))["rows"]


@pytest.mark.parametrize("name", plans.VARIATIONS)
def test_every_variation_reads_whole_and_has_valid_figures(name):
    assert not re.search(
        r"\b(None|nan|inf|NaN)\b|\dE[+-]\d|\b1 (people|hires)|-0\b(?!\.)", words(name)
    )
    assert words(name).count(wording.DISCLAIMER) == 1
    figures = re.findall(r'<script type="application/json">(.*?)</script>', markup(name))
    assert len(figures) == markup(name).count('role="img" aria-label="Chart. ')
    for figure in figures:
        assert go.Figure(json.loads(figure, parse_constant=pytest.fail)).data


@pytest.mark.parametrize(
    ("name", "cards"),
    [
        ("typical", "hires rivals budget landing fallbacks risk"),
        ("revenue", "hires rivals budget landing fallbacks"),
        ("own list", "swaps hires rivals budget landing fallbacks risk"),
        ("no insights", "hires rivals missing"),
        ("no value", "hires rivals"),
        ("no seeds", ""),
    ],
)
def test_only_cards_that_apply_appear_and_in_order(name, cards):
    assert re.findall(r'class="card" id="(\w+)"', markup(name)) == [*cards.split(), "method"]


@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        ("typical", "in 18,211 queries"),
        ("typical", "within a factor of 5.1"),
        ("typical", "Used 20,000 of 20,003 rows. Skipped 3: self-tie."),
        ("threshold", "linear threshold model"),
        ("revenue", "not a count of people or of sales"),
        ("in money", "cy costs more than it brings"),
        ("rules", "Estimated prices. 5 of the prices are our estimates."),
        ("rules", "Find the least budget that reaches 250 people"),
        ("rules", "Count only people whose region is north Always hire ana Never hire"),
        ("rules", "and 4 more Hire at most 6 people"),
        ("rules", "factor does not hold under these rules"),
        ("no insights", "run it again without --no-report : planner plan --budget 4800"),
        ("in python", "This plan was made in Python"),
    ],
)
def test_it_says(name, phrase):
    assert phrase in words(name)


def test_revenue_counts_no_people_and_only_money_plans_show_a_return():
    assert not re.search(r"[Pp]eople reached|per (extra )?person|confidence", words("revenue"))
    assert "Return" in words("in money")
    assert "Return" not in words("typical") + words("revenue")


def test_an_estimated_price_is_marked_wherever_it_shows():
    for seed in plans.with_rules().seeds[1:]:
        found = re.findall(rf"(estimated )?\${seed.cost}\b( est\.)?", markup("rules"))
        assert found and all(before or after for before, after in found)


def test_a_notice_shows_its_commands_as_code_and_its_markup_as_text():
    notice = Notice(kind="reversed", text="<i>ana</i>: try `planner ingest <b>` or --direction.")
    assert (
        b"&lt;i&gt;ana&lt;/i&gt;: try <code>planner ingest &lt;b&gt;</code> "
        b"or <code>--direction</code>."
    ) in page.render(plans.plan([], notices=(notice,)))


def test_every_kind_of_notice_has_a_title():
    assert set(NOTICE_TITLES) == set(get_args(get_type_hints(Notice)["kind"]))


def test_it_packs_plotlys_own_script_and_shows_its_licence():
    content = page.render(plans.plan([]))
    packed, licence = re.search(rb'id="plotly" data-packed="([^"]*)">([^<]*)<', content).groups()
    assert gzip.decompress(base64.b64decode(packed)).decode() == get_plotlyjs()
    assert b"plotly.js" in licence and b"MIT" in licence


@pytest.mark.slow
def test_twenty_thousand_hires_all_fit_in_8_mb():
    content = page.render(plans.plan(plans.seeds(plans.handles(20_000, length=40))))
    assert len(content) < 8_000_000
    assert len(packed_rows(content)) == 20_000


def test_a_table_too_big_to_send_is_cut_and_says_so():
    dice = random.Random(0)
    hires = [plans.seed(f"user_{n}", name=dice.randbytes(10_000).hex()) for n in range(300)]
    content = page.render(plans.plan(hires))
    assert len(content) < 8_000_000
    assert f"only the first {len(packed_rows(content))} of the 300 hires".encode() in content
