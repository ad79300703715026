import sys
from importlib.metadata import version

import pytest

from planner.cli.app import program
from tests.cli.harness import COMMAND, planner, process, succeed

COMMANDS = list(program.commands)
HEAVY = {"distributed", "duckdb", "igraph", "jinja2", "numba", "numpy", "plotly", "polars"}


def test_the_commands_are_those_promised():
    promised = "demo ingest plan evaluate revise results backtest plans report compare info"
    assert promised.split() == COMMANDS


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example_and_no_python_types(command):
    text = succeed(command, "--help").out
    assert f"$ planner {command}" in text
    assert not any(kind in text for kind in ("<bool>", "<str>", "<int>", "<float>", "Path"))


def test_the_bare_command_shows_the_help():
    assert succeed().out == succeed("--help").out


def test_version():
    assert succeed("--version").out == f"planner {version('campaign-planner')}\n"


def test_help_imports_no_heavy_library():
    result = process("--help", command=(sys.executable, "-X", "importtime", *COMMAND[1:]))
    imported = {line.rpartition("|")[2].strip() for line in result.err.splitlines()}
    assert result.code == 0
    assert "typer" in imported
    assert not imported & HEAVY


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("plna", "Did you mean 'plan'"),
        ("plan --bugdet 5", "--budget"),
        ("plan --budget", "requires an argument"),
        ("plan", "Give --budget"),
        ("plan --budget 5 --target 5", "only one"),
        ("plan --budget 5 --objective fame", "cascade"),
        ("plan --budget 5 --report a.html --no-report", "contradict"),
        ("plan --budget 5 --export a.pdf", ".csv or .xlsx"),
        ("plan --budget 5 --audience north", "COLUMN=VALUE"),
        ("plan --budget 5 --report=", "empty"),
        ("ingest", "nothing to read"),
        ("ingest edges.csv --direction up", "follows"),
        ("evaluate", "nobody to score"),
        ("report --no-report", "nothing to write"),
        ("compare 1", "PLAN"),
    ],
)
def test_a_wrong_call_exits_with_2_and_names_the_cause(line, named):
    assert named in planner(*line.split()).refusal(2)


NOT_FINITE = ["nan", "NaN", "inf", "-inf", "Infinity", "1e999", "", "many"]
OUT_OF_RANGE = {
    "--budget": ["-1", "1000000000000000"],
    "--target": ["0", "-1", "1e19"],
    "--value": ["0", "-1", "1e13"],
    "--exponent": ["0", "-1", "1.01"],
    "--strength": ["0", "-1", "1e7"],
    "--epsilon": ["0", "-0.1", "1"],
    "--market-size": ["0", "-1", "1e13"],
    "--paid-factor": ["0", "-1", "70"],
    "--agency-fee": ["-1", "15"],
    "--extra-cost": ["-1", "1000000000000000"],
    "--hops": ["0", "-1", "1.5", "9" * 20],
    "--max-seeds": ["0", "-1", "1.5", "9" * 20],
    "--random-seed": ["-1", "1.5", "9" * 20],
    "--threads": ["0", "-1", "1.5", "9" * 20],
}


@pytest.mark.parametrize("flag", OUT_OF_RANGE)
def test_every_number_is_finite_and_in_range(flag):
    needed = {"--budget": [], "--target": [], "--exponent": ["--budget=5", "--objective=revenue"]}
    for bad in NOT_FINITE + OUT_OF_RANGE[flag]:
        assert flag in planner("plan", *needed.get(flag, ["--budget=5"]), flag, bad).refusal(2), bad


def test_no_numeric_flag_escapes_that_test():
    parameters = program.commands["plan"].params
    numeric = {p.opts[0] for p in parameters if p.metavar in ("N", "X", "AMOUNT", "VALUE")}
    assert numeric == set(OUT_OF_RANGE)


@pytest.mark.parametrize("bad", ["0", "nan", "1.5", "9" * 20])
def test_a_plan_number_is_in_range(bad):
    assert "PLAN" in planner("report", bad).refusal(2)
    assert "PLAN" in planner("compare", "1", bad).refusal(2)
