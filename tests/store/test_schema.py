"""Format version 1 must open for good. The fixture is never remade; its users are invented."""

import lzma
import re
from decimal import Decimal
from pathlib import Path

import pytest

from planner.core.options import Direction, IngestOptions
from planner.loading.intake import ingest_files
from planner.report.page import write_report
from planner.store import Database
from tests.store.samples import a_plan, sql

HERE = Path(__file__).parent
DOCS = HERE.parents[1] / "docs" / "database.md"
COLUMNS = """SELECT table_name, column_name, data_type FROM information_schema.columns
    ORDER BY table_name, ordinal_position"""


@pytest.fixture
def version_1(tmp_path):
    path = tmp_path / "version-1.duckdb"
    path.write_bytes(lzma.decompress((HERE / "version-1.duckdb.xz").read_bytes()))
    return Database(path)


def test_its_network_and_prices_open(version_1):
    dataset = version_1.load_dataset()
    assert dataset.users.select("handle", "audience", "attention", "cost", "name").rows() == [
        ("Ana", 3, 4, Decimal("10.5"), "Ana Núñez"),
        ("cy", 3, 3, 5, None),
        ("ben", 2, 3, 20, None),
        ("dee", 2, 4, 8, None),
        ("flo", 1, 1, None, None),
        ("gus", 1, 1, None, None),
    ]
    assert dataset.ties.head(3).rows() == [(1, 0, 1), (2, 0, 2), (4, 0, 1)]
    assert dataset.traits.filter(text="north")["user"].to_list() == [0, 1]
    assert (dataset.source.ties, dataset.source.currency) == (12, "$")
    assert dataset.source.edges[0].skipped[0].first_lines == (9,)


def test_its_plans_open_and_render(version_1, tmp_path):
    cascade, cut, own_list = version_1.list_plans()
    assert cascade.budget == 20
    assert cascade.insights.risk.outcomes
    assert (cut.value, cut.spend) == (7, Decimal("15.5"))
    assert own_list.second_opinion.ours.value > own_list.value
    for plan in (cascade, cut, own_list):
        write_report(plan, tmp_path / "plan.html")
        assert plan.seeds[0].user in (tmp_path / "plan.html").read_text(encoding="utf-8")


def test_it_takes_new_plans_and_ties(version_1, tmp_path):
    assert version_1.save_plan(a_plan()).id == 4
    (tmp_path / "more.csv").write_text("source,target,weight\neve,ana,1\nben,ana,5\n")
    options = IngestOptions(direction=Direction.MUTUAL)
    ingest_files(version_1, [tmp_path / "more.csv"], None, options, append=True)
    users = version_1.load_dataset().users
    assert users.filter(key="eve")["cost"].item() == 30
    assert users.filter(key="ana")["attention"].item() == 8  # ben's 5 replaces the mirrored 2


def test_new_databases_have_all_its_columns(version_1, database):
    assert set(sql(version_1.path, COLUMNS)) <= set(sql(database.path, COLUMNS))


def test_the_docs_list_every_column(database):
    rows = re.findall(r"^\| `(\w+)` \|(.*)", DOCS.read_text(encoding="utf-8"), re.M)
    listed = {(table, column) for table, rest in rows for column in re.findall(r"`(\w+)`", rest)}
    assert listed == {(table, column) for table, column, _ in sql(database.path, COLUMNS)}


def test_the_queries_in_the_docs_find_rows(version_1):
    queries = re.findall(r"```sql\n(.*?)```", DOCS.read_text(encoding="utf-8"), re.S)
    assert queries
    for query in queries:
        assert sql(version_1.path, query)
