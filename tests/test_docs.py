"""The docs and the commands must not drift apart."""

import json
import re
import shlex
import shutil
from pathlib import Path

import openpyxl
import pytest

from planner.cli.app import program
from tests.cli.harness import CUT, EDGES, RATES, answer, succeed

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "data/README.md", *sorted(ROOT.glob("docs/*.md"))]
COMMANDS = program.commands
FLAGS = {
    name: {flag for p in command.params for flag in p.opts + p.secondary_opts if flag[0] == "-"}
    | {"--help"}
    for name, command in COMMANDS.items()
}
FLAG = r"(?<![\w-])--[a-z][a-z-]*"

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def code_lines(text):
    """The lines of indented and fenced blocks, without prompts and comments."""
    fenced = "".join(re.findall(r"^```.*?^```\n?", text, re.M | re.S)).splitlines()
    indented = re.findall(r"^ {4,}(\S.*)", text, re.M)
    return [line.strip().removeprefix("$ ").split(" #")[0] for line in fenced + indented]


def code(text):
    prose = re.sub(r"^```.*?^```", "", text, flags=re.M | re.S)
    return code_lines(text) + [" ".join(span.split()) for span in re.findall("`([^`]+)`", prose)]


def check_calls(text):
    calls = [re.match(r"(?:\S+/)?planner ([a-z]+)([^|>]*)", snippet) for snippet in code(text)]
    for call in filter(None, calls):
        assert call[1] in COMMANDS, call[0]
        assert set(re.findall(FLAG, call[2])) <= FLAGS[call[1]], call[0]


def reference(heading, table):
    """What the first column of a table in docs/commands.md names."""
    section = read("docs/commands.md").split(f"\n## {heading}\n")[1].split("\n## ")[0]
    rows = "".join(re.findall(rf"^\| {table} \|.*\n((?:\|.*\n)+)", section + "\n", re.M))
    return set(re.findall(r"`([\w-]+)", " ".join(re.findall(r"^\|([^|]*)", rows, re.M))))


@each_page
def test_every_call_shown_names_a_real_command_and_its_flags(page):
    check_calls(read(page))


@pytest.mark.parametrize("stale", ["`planner plot`", "    planner info --budget 5"])
def test_a_stale_call_would_be_caught(stale):
    with pytest.raises(AssertionError):
        check_calls(stale)


@pytest.mark.parametrize("name", COMMANDS)
def test_the_examples_in_the_help_are_valid(name):
    examples = re.findall(r"\$ planner (.*)", COMMANDS[name].help)
    assert examples
    for example in examples:
        command, *arguments = shlex.split(example)
        assert COMMANDS[command].make_context(command, arguments).params


@each_page
def test_every_flag_and_make_target_mentioned_exists(page):
    benchmarks = "".join(map(read, ROOT.glob("tests/benchmarks/*.py")))
    flags = set().union(*FLAGS.values(), re.findall(FLAG, benchmarks), ["--version"])
    targets = re.search(r"^\.PHONY:(.*)", read("Makefile"), re.M)[1].split()
    for snippet in code(read(page)):
        if snippet.startswith("--"):
            assert set(re.findall(FLAG, snippet)) <= flags, snippet
        if snippet.startswith("make "):
            assert snippet.split()[1] in targets, snippet


@each_page
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", read(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(target).lower(), re.M)
            assert anchor in {re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings}


def test_the_readme_links_to_every_page():
    pages = {f"docs/{page.name}" for page in ROOT.glob("docs/*.md")}
    assert pages <= set(re.findall(r"\]\(([^)#]*)", read("README.md")))


@pytest.mark.parametrize("name", COMMANDS)
def test_the_reference_lists_exactly_each_command_s_flags(name):
    listed = reference(f"planner {name}", "flag") | reference("Everywhere", "flag")
    if name == "evaluate":
        listed |= reference("planner plan", "flag") - {"--budget", "--target"}
    if name == "backtest":
        rules = read("docs/commands.md").split("It takes the rules of")[1].split("\n\n")[0]
        listed |= set(re.findall(FLAG, rules))
    assert listed == FLAGS[name]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PLANNER_DB", raising=False)
    return tmp_path


def test_the_reference_lists_exactly_the_json_keys(folder):
    Path("edges.csv").write_text(EDGES)
    Path("rates.csv").write_text(RATES)
    ingest = answer("ingest", "edges.csv", "--costs", "rates.csv")
    plan = answer("plan", "--target", 4, *CUT, "--no-report")
    picks = answer("evaluate", "ana", *CUT, "--no-report")
    picks |= answer("evaluate", "ana", "--observed", 2, "--no-report")
    plans = answer("plans")
    Path("sheet.csv").write_text("user,views\nana,2\n")
    printed = {
        "revise": set(answer("revise", 2, "sheet.csv", "--no-report")) - set(plan),
        "results": set(answer("results", 2, "sheet.csv", "--no-report")),
        "ingest": set(ingest),
        "plan": {*plan, *plan["seeds"][0]},
        "evaluate": set(picks) - set(plan),
        "plans": {*plans, *plans["plans"][0]},
        "compare": set(answer("compare", 1, 2)),
        "info": set(answer("info")) - set(ingest),
    }
    answer("ingest", "--posts", ROOT / "data/sample/posts/comments.csv", "--db", "log")
    printed["backtest"] = set(answer("backtest", "--budget", 500, "--db", "log"))
    assert printed == {name: reference(f"planner {name}", "key") for name in printed}


# What the page says to type into the sheet before each command.
EDITS = {
    "revise": {
        "otis_bakes": {"status": "signed", "price": 450},
        "wren_bakes": {"status": "declined"},
    },
    "results": {"otis_bakes": {"actual_views": 30_000}},
}


def fill_in(path, edits):
    book = openpyxl.load_workbook(path)
    header, *rows = book["Hires"].rows
    for row in rows:
        cells = {heading.value: cell for heading, cell in zip(header, row, strict=True)}
        for column, value in edits.get(cells["user"].value, {}).items():
            cells[column].value = value
    book.save(path)


@pytest.mark.slow
def test_the_planning_page_s_commands_run_on_the_sample(folder):
    shutil.copytree(ROOT / "data/sample", folder, dirs_exist_ok=True)
    results = {}
    for line in code_lines(read("docs/planning.md")):
        _, command, *arguments = shlex.split(line)
        if command in EDITS:
            fill_in(arguments[1], EDITS[command])
        quick = ["--no-report"] * ("--no-report" in FLAGS[command])  # reports have their own tests
        results[line] = json.loads(succeed(command, *arguments, *quick, "--json").out)

    def result(words):
        [found] = [found for line, found in results.items() if words in line]
        return found

    assert {"leo_cooks", "tara_trails"} <= set(result("compare")["dropped"])
    assert "zed_runs" in result("compare")["added"]
    assert len(result("--max-seeds")["seeds"]) == 5
    assert result("--target")["target_met"]
    own = results["planner evaluate finn_kitchen zed_runs"]
    assert result("--observed")["value"] == pytest.approx(60, rel=0.02)
    assert result("--market-size")["overlap"] == "market-size"
    assert result("20000 --db")["overlap"] == "capped-lists"
    assert own["our_plan"]["value"] > own["value"]
    assert result("--estimate-missing")["prices_estimated"]
    assert "wren_bakes" in result("revise")["dropped"]
    assert (result("results")["actual"], result("results")["paid"]) == (30_000, 450)
    assert any("moved" in text for text in result("--budget 10000")["warnings"])


def test_the_reference_lists_exactly_the_codes_of_warnings():
    source = "".join(map(read, ROOT.glob("planner/[il]*/**/*.py")))
    codes = set(re.findall(r"""(?:Doubt|doubt|warn)\(\s*"([a-z-]+)",""", source))
    assert reference("planner ingest", "code") == codes | {"earlier"}
