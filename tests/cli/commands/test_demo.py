import runpy
from pathlib import Path

from planner.cli.commands import demo as demo_command
from planner.cli.commands.demo import sample_folder
from tests.cli.harness import answer, files_here, planner, succeed, table_row


def table_value(text, label):
    return float(table_row(text, label)[0])


def test_the_demo_writes_its_report_and_touches_nothing_else(ingested, monkeypatch):
    monkeypatch.setenv("PLANNER_DB", str(ingested))
    Path("reports").mkdir()
    Path("reports/plan-1.html").write_text("mine")
    before = files_here()
    text = succeed("demo").out
    after = files_here()
    assert b"invented" in after.pop(Path("reports/demo.html"))
    assert after == before
    assert "invented" in text
    assert str(sample_folder()) in text
    assert table_value(text, "This plan") > 1.05 * table_value(text, "Most audience for the money")


def test_the_demo_as_json_on_a_sample_that_is_quick_to_plan(folder, monkeypatch):
    Path("edges.csv").rename("follows.csv")
    monkeypatch.setattr(demo_command, "sample_folder", lambda: folder)
    plan = answer("demo", "--report", "look.html", "--db", "unused.duckdb")
    assert {path.name for path in files_here()} == {"follows.csv", "rates.csv", "look.html"}
    assert (plan["report"], plan["budget"], plan["spend"]) == ("look.html", 5000, 215.5)
    assert any("invented" in warning for warning in plan["warnings"])


def test_the_demo_s_report_never_replaces_a_database(ingested):
    assert "database" in planner("demo", "--report", ingested).refusal(2)


def test_the_sample_is_what_its_script_writes(folder):
    runpy.run_path(sample_folder().parent / "make_sample.py")["write_sample"](folder)
    for name in ("follows.csv", "rates.csv"):
        assert (
            Path(name).read_text().splitlines() == (sample_folder() / name).read_text().splitlines()
        )
