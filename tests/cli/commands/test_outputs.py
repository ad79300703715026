import errno
import io
import json
import os
import sys
import webbrowser
from pathlib import Path

import pytest

from tests.cli.harness import CUT, answer, files_here, planner, process, succeed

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
        ("--open --no-report", 2, "--open and --no-report"),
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


@pytest.mark.parametrize(
    ("denied", "remedy"), [("outreach.csv", "close it if Excel"), (".planner-", "to its folder")]
)
def test_a_denied_place_is_tried_once_and_gets_its_remedy(denied, remedy, monkeypatch):
    """Windows answers EACCES both for a folder that is denied and for a file that Excel holds."""
    attempts, opened = [], io.open

    def deny(path, *arguments, **settings):
        if Path(str(path)).name.startswith(denied):
            attempts.append(path)
            raise PermissionError(errno.EACCES, "Permission denied")
        return opened(path, *arguments, **settings)

    if denied == "outreach.csv":
        Path(denied).write_text("old")
    monkeypatch.setattr(io, "open", deny)
    message = planner(*PLAN, "--no-report", "--export", "outreach.csv").refusal(1)
    assert remedy in message
    assert len(attempts) == 1


def test_open_starts_the_browser_whose_own_output_stays_out_of_the_json():
    succeed(*PLAN, "--no-report")
    Path("browser.py").write_text("import sys; print('Opening', sys.argv[1])")
    flags = ("--open", "--json", "--report", "my plan#1.html")
    done = process("report", *flags, BROWSER=f"{sys.executable} browser.py %s")
    assert json.loads(done.out)["report"] == "my plan#1.html"
    assert f"Opening {Path.cwd().as_uri()}/my%20plan%231.html" in done.err


@pytest.mark.parametrize("command", [PLAN, ("demo", "--sample", "posts")], ids=["plan", "demo"])
def test_without_a_browser_open_warns(command, monkeypatch):
    asked = []
    monkeypatch.setattr(webbrowser, "open", asked.append)
    assert "No browser could be started" in succeed(*command, "--open", "--report", "a.html").err
    assert asked == [Path("a.html").resolve().as_uri()]
