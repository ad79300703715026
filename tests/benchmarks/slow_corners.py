"""Plans of very few hires or very many."""

import json

from tests.benchmarks.common import ingest_words, verdicts
from tests.benchmarks.generated import STEEP, write_power_law
from tests.benchmarks.timing import command

SMALL = {
    "epinions": ["plan --budget 20", "plan --budget 4", "plan --target 5", "evaluate 74717"],
    "slashdot": ["plan --budget 300 --strength 0.02"],
}
WIDEST_BOUND = {"plan --budget 20": 0.05}
SMALL_PLAN_SECONDS = 15
LONG_PLAN_SECONDS, LONG_PLAN_REACH = 60, 270_000


def planned(folder, arguments):
    """The run with the median time, its result, and how far the bound lies above that."""
    run = command(folder, *arguments.split(), "--json", repeats=3)
    plan = json.loads(run.printed)
    return run, plan["value"], plan["upper_bound"] / plan["value"] - 1 if plan["value"] else 0.0


def small_plans(folder):
    for name, cases in SMALL.items():
        home = folder / name
        home.mkdir()
        command(home, *ingest_words(name))
        usual, *_ = planned(home, "plan --budget 5000")
        verdicts.note(f"`plan --budget 5000`, {name}: 1 GiB", usual, usual.gib < 1)
        for case in cases:
            run, value, gap = planned(home, case)
            verdicts.note(
                f"`{case}`, {name}: {SMALL_PLAN_SECONDS} s",
                f"{run}; reach {value:,.2f}, bound {gap:+.1%}",
                run.seconds <= SMALL_PLAN_SECONDS and gap <= WIDEST_BOUND.get(case, gap),
            )


def long_plan(folder):
    write_power_law(folder, 10**7, STEEP, target_skew=0)
    command(folder, "ingest", "edges.csv")
    run, value, gap = planned(folder, "plan --budget 50000")
    verdicts.note(
        f"`plan --budget 50000`, 10M ties without prices: {LONG_PLAN_SECONDS} s",
        f"{run}; reach {value:,.0f}, bound {gap:+.1%}",
        run.seconds <= LONG_PLAN_SECONDS and value >= LONG_PLAN_REACH,
    )
