import csv
import io
from dataclasses import replace
from decimal import Decimal

import openpyxl
import polars as pl
import pytest
from hypothesis import given, strategies as st

from planner.core.errors import InputError, OptionError
from planner.ingest.rates.user_list import read_user_list
from planner.report.export import CAMPAIGN_COLUMNS, COLUMNS, csv_lines, write_export
from tests.report import plans


def exported(plan, folder):
    write_export(plan, folder / "hires.csv")
    with (folder / "hires.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_row_has_what_outreach_needs(tmp_path):
    hires = [
        plans.seed("ana", "0.100000001", 12.3456789, name="Ana, from\nLisbon", included=True),
        plans.seed("ben", "1200", -0.5, estimated=True),
    ]
    first, second = exported(plans.plan(hires, budget=Decimal(5000)), tmp_path)
    assert first == {
        "rank": "1",
        "user": "ana",
        "name": "Ana, from\nLisbon",
        "price": "0.100000001",
        "currency": "$",
        "price_basis": "quoted",
        "audience": "40",
        "adds": "12.3457",
        "lost_if_dropped": "9.87654",
        "alone": "16.0494",
        "unit": "people reached",
        "top_price": "",
        "replacements": "",
        "note": "required by a rule",
        "plan": "7",
        **dict.fromkeys(("status", "actual_views", "actual_engagement", "paid"), ""),
    }
    assert [second[key] for key in ("price_basis", "adds", "top_price", "note")] == [
        "estimated",
        "-0.5",
        "1700",
        "lowers the result",
    ]


@given(st.text('=+-@;,\t\r\n" a', min_size=1), st.sampled_from(",;\t"))
def test_no_text_becomes_a_formula_whichever_separator_a_spreadsheet_expects(text, separator):
    sheet = "".join(csv_lines(plans.plan([plans.seed(text, name=text)], insights=None)))
    for row in csv.reader(io.StringIO(sheet, newline=""), delimiter=separator):
        assert not [cell for cell in row if cell.lstrip().startswith(tuple("=+-@"))]


def test_the_workbook_keeps_text_as_text(tmp_path):
    users = [*plans.AWKWARD, "{=1+1}", "https://example.com/ana", "1e5", "<r><t>x</t></r>"]
    write_export(plans.plan(plans.seeds(users, name="+1")), tmp_path / "hires.XLSX")
    book = openpyxl.load_workbook(io.BytesIO((tmp_path / "hires.XLSX").read_bytes()))
    header, *rows = book["Hires"].rows
    assert [cell.value for cell in header] == [*COLUMNS, *CAMPAIGN_COLUMNS]
    assert [row[1].value for row in rows] == users
    assert {(cell.data_type, cell.number_format) for row in rows for cell in row[1:3]} == {
        ("s", "@")
    }
    assert {row[3].data_type for row in rows} == {"n"}
    assert book["About"]["B1"].value.startswith(f"Hire these {len(users)} people")


@pytest.mark.parametrize("name", ["hires.csv", "hires.xlsx"])
def test_a_sheet_can_be_given_back_as_a_list_of_users(tmp_path, name):
    write_export(plans.plan(plans.seeds(plans.AWKWARD)), tmp_path / name)
    assert read_user_list(tmp_path / name, pl.Series(plans.AWKWARD), exact=True) == plans.AWKWARD


def test_no_hires_leave_only_the_header(tmp_path):
    assert exported(plans.plan([]), tmp_path) == []


def test_money_is_named_and_losses_are_noted(tmp_path):
    rows = exported(replace(plans.in_money(), insights=None), tmp_path)
    assert {row["unit"] for row in rows} == {"money"}
    assert [row["note"] for row in rows] == ["", "", "costs more than it brings"]


def test_a_path_that_cannot_be_used_is_refused_and_nothing_is_left(tmp_path):
    with pytest.raises(OptionError, match=r"\.csv or \.xlsx"):
        write_export(plans.plan(), tmp_path / "hires.xls")
    (tmp_path / "taken.csv").mkdir()
    with pytest.raises(InputError, match="Can't write"):
        write_export(plans.plan(), tmp_path / "taken.csv")
    assert [path.name for path in tmp_path.iterdir()] == ["taken.csv"]
