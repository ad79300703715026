import re
import runpy
import zipfile
from pathlib import Path

import pytest

from planner.cli.commands import demo as demo_command
from planner.cli.commands.demo import SAMPLES, sample_folder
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


@pytest.mark.parametrize(
    ("sample", "objective", "evidence"),
    [("creators", "reach", "creator-stats"), ("posts", "engagement", "posts")],
)
def test_each_sample_is_planned_by_its_evidence_and_called_invented(sample, objective, evidence):
    plan = answer("demo", "--sample", sample)
    assert (plan["objective"], plan["evidence"]) == (objective, evidence)
    assert len(plan["seeds"]) > 3
    assert any("invented" in warning for warning in plan["warnings"])
    page = re.sub("<[^>]*>", "", Path("reports/demo.html").read_text())
    assert f"planner demo --sample {sample}" in page


def test_an_unknown_sample_is_refused_with_the_known_ones():
    assert "creators" in planner("demo", "--sample", "sheet").refusal(2)


def contents(path):
    if path.suffix != ".zip":
        return path.read_text().splitlines()
    with zipfile.ZipFile(path) as archive:  # its bytes depend on the version of zlib
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("name", SAMPLES)
def test_the_sample_is_what_its_script_writes(folder, monkeypatch, name):
    sample, data = SAMPLES[name], sample_folder().parent
    stem = sample.folder or "sample"
    monkeypatch.syspath_prepend(data)
    runpy.run_path(data / f"make_{stem}.py")[f"write_{stem}"](folder)
    for file in (sample.ties, sample.costs):
        assert contents(folder / file) == contents(sample_folder() / sample.folder / file)
