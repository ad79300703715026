import os
from pathlib import Path

import pytest

from tests.cli.harness import CUT, answer, files_here, planner, succeed

pytestmark = pytest.mark.usefixtures("ingested")
PLAN = ("plan", "--budget", "60", *CUT)


@pytest.mark.parametrize(
    ("flags", "code", "named"),
    [
        ("--report data/planner.duckdb", 2, "the database"),
        ("--report data/../data/planner.duckdb.wal", 2, "the database's log"),
        ("--export link.csv", 2, "the database"),
        ("--export copy.csv", 2, "a database"),
        ("--report both.csv --export both.csv", 2, "the report"),
        ("--exclude rates.csv --export rates.csv", 2, "this command reads"),
        ("--report data", 1, "folder"),
        ("--report pipe", 1, "device"),
        ("--report edges.csv/report.html", 1, "edges.csv"),
        ("--export " + "x" * 300 + ".csv", 1, "too long"),
    ],
)
def test_a_bad_path_is_refused_before_the_work(flags, code, named, ingested):
    Path("link.csv").symlink_to(ingested)
    Path("copy.csv").write_bytes(ingested.read_bytes())
    os.mkfifo("pipe")
    before = files_here()
    assert named in planner(*PLAN, *flags.split()).refusal(code)
    assert files_here() == before


def test_the_default_folder_is_checked_too():
    Path("reports").write_text("in the way")
    assert "Can't write reports" in planner(*PLAN).refusal(1)
    assert answer("plans") == {"plans": []}


def test_folders_are_made_and_a_link_is_written_through():
    Path("latest.csv").symlink_to("real.csv")
    text = succeed(*PLAN, "--report", "new/deep/plan.html", "--export", "latest.csv").out
    assert "new/deep/plan.html" in text
    assert b"Ben B" in Path("new/deep/plan.html").read_bytes()
    assert Path("latest.csv").is_symlink()
    assert b"Ben B" in Path("real.csv").read_bytes()
