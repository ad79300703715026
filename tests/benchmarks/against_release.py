"""This checkout beside an earlier release, both installed afresh and run turn about."""

import subprocess
import sys
from pathlib import Path
from statistics import median

from tests.benchmarks.common import ingest_words, verdicts
from tests.benchmarks.timing import command

RELEASE = "add0461"
CHECKOUT = Path(__file__).parents[2]
ROUNDS, SLOW_ROUNDS = 15, 5
USUAL, SMALL_TARGET = "plan --budget 5000", "plan --target 8 --no-report"


def install(source, place):
    """Without its dependencies, so that both run on the same ones."""
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "--no-deps", "--target", place, source], check=True)
    return place


def turn_about(installs, network, lines, rounds, *, compiling=False):
    """By install and then by line: the median seconds."""
    seconds = {(place, line): [] for line in lines for place in installs}
    for number in range(rounds):
        for place, line in seconds:
            variables = {"PYTHONPATH": place, "PLANNER_DB": f"{network}.duckdb"}
            if compiling:
                variables["NUMBA_CACHE_DIR"] = place.parent / f"kernels-{number}"
            seconds[place, line].append(command(place.parent, *line.split(), **variables).seconds)
    return [[median(seconds[place, line]) for line in lines] for place in installs]


def measure(folder):
    subprocess.run(["git", "clone", "--quiet", CHECKOUT, folder / "source"], check=True)
    subprocess.run(["git", "checkout", "--quiet", RELEASE], cwd=folder / "source", check=True)
    installs = (
        install(CHECKOUT, folder / "now/lib"),
        install(folder / "source", folder / "then/lib"),
    )
    for network in ("epinions", "slashdot"):
        for place in installs:
            words = *ingest_words(network), "--db", f"{network}.duckdb"
            command(place.parent, *words, PYTHONPATH=place)
    turn_about(installs, "epinions", ["plan --budget 20"], 1)  # compiles every kernel

    for what, share, rounds, compiling in (
        (f"`{USUAL}`, epinions", 0.75, ROUNDS, False),
        ("the same, as the first plan after installing", 0.7, SLOW_ROUNDS, True),
    ):
        [now], [then] = turn_about(installs, "epinions", [USUAL], rounds, compiling=compiling)
        measured = f"{now:.2f} s against {then:.2f} s: {now / then:.2f}"
        verdicts.note(f"{what}: {share} of {RELEASE}", measured, now <= share * then)

    lines = SMALL_TARGET, USUAL, f"{USUAL} --no-report"
    now, then = turn_about(installs, "slashdot", lines, SLOW_ROUNDS)
    measured = (
        f"{target:.1f} s: {target / usual:.1f}x, and {target / bare:.1f}x that with no report"
        for target, usual, bare in (now, then)
    )
    verdicts.note(
        f"`{SMALL_TARGET}`, slashdot: 2x `{USUAL}`",
        f"; {RELEASE}: ".join(measured),
        now[0] <= 2 * now[1],
    )
