"""How good the plans and their bounds are. Prints the tables of docs/benchmarks.md."""

import argparse
import csv
import functools
import itertools
import statistics
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

from planner.campaign.planning import evaluate, make_plan
from planner.core.options import Direction, IngestOptions, PlanOptions, Weights
from planner.core.workers import Workers
from planner.loading.intake import ingest_files
from planner.store import Database
from tests.benchmarks import briefs
from tests.benchmarks.common import (
    CATALOGUE,
    NETWORKS,
    referee,
    referee_ties,
    row,
    start_table,
    verdicts,
)
from tests.benchmarks.evidence import from_counts, from_graphs, from_lists, from_posts
from tests.tiny import Tiny, beside_a_town, hired_by, searched

PEERS = ["restarted_greedy", "greedy", "edl", "biggest_audience", "audience_per_cost"]
REFERENCE_RUNS = 4000  # behind each cascade value in reference.csv


@functools.cache
def dataset(name, priced=True):
    entry = CATALOGUE[name]
    costs = NETWORKS / entry["costs"] if priced else None
    options = IngestOptions(
        direction=Direction(entry["direction"]), weights=Weights(entry["weights"])
    )
    with tempfile.TemporaryDirectory() as folder:
        database = Database(Path(folder, "benchmark.duckdb"))
        ingest_files(database, [NETWORKS / entry["edges"]], costs, options)
        return database.load_dataset()


def plan(name, budget, **options):
    options = PlanOptions(budget=Decimal(budget), **options)
    return make_plan(dataset(name), options, Workers(), insights=False)


ties_of = functools.cache(referee_ties)


def judged(name, made, runs=5000):
    claim = {
        "objective": made.options.objective,
        "exponent": made.options.exponent,
        "budget": made.budget,
        "spend": float(made.spend),
        "value": made.value,
        "value_interval": made.value_interval,
        "seeds": [vars(seed) for seed in made.seeds],
    }
    prices = referee.read_prices(NETWORKS / CATALOGUE[name]["costs"])
    return referee.judge(ties_of(name), prices, claim, runs)


def table(file):
    with (NETWORKS / file).open() as lines:
        return list(csv.DictReader(lines))


def against_reference():
    columns = ["EDL alone", "plan", "plan, by the referee", "greedy", "best peer"]
    columns += ["biggest audience", "audience per cost", "bound", "plan / bound"]
    start_table("Real networks", "network", "objective", "budget", *columns)
    accepted, as_good, edl_shares, shares = [], [], [], {"cascade": [], "revenue": []}
    for case in table("reference.csv"):
        name, objective = case["network"], case["objective"]
        made = plan(name, case["budget"], objective=objective)
        verdict, best = judged(name, made), max(float(case[peer]) for peer in PEERS)
        noise = verdict["standard_error"] * (1 + 5000 / REFERENCE_RUNS) ** 0.5
        accepted.append(not verdict["faults"])
        as_good.append(verdict["value"] >= best - 0.05 - 2 * noise)  # the file has one decimal
        edl_shares.append(made.edl.value / float(case["edl"]))
        shares[objective].append(made.value / made.upper_bound)
        values = [made.edl.value, made.value, verdict["value"], float(case["greedy"]), best]
        usual = made.baselines.biggest_audience, made.baselines.audience_per_cost
        values += [*(baseline.value for baseline in usual), made.upper_bound]
        cells = [f"{value:,.1f}" for value in values]
        row(name, objective, f"{made.budget:,}", *cells, f"{shares[objective][-1]:.3f}")

    verdicts.note("the referee accepts every plan", f"{sum(accepted)} of 28", all(accepted))
    verdicts.note("as good as the best peer", f"{sum(as_good)} of 28", all(as_good))
    verdicts.at_least("EDL alone / the reference's EDL, mean", statistics.mean(edl_shares), 0.97)
    verdicts.at_least("plan / bound, lowest", min(map(min, shares.values())), 0.92)
    verdicts.at_least(
        "plan / bound, median for cascades", statistics.median(shares["cascade"]), 0.975
    )
    verdicts.at_least(
        "plan / bound, median for revenue", statistics.median(shares["revenue"]), 0.99
    )


def against_dla():
    start_table(
        "The IJCAI 2023 instance", "exponent", "budget", "DLA", "plan", "plan / DLA", "bound"
    )
    ratios = []
    for case in table("ijcai23-results.csv"):
        made = plan(
            "ijcai23", case["budget"], objective="revenue", exponent=float(case["exponent"])
        )
        value, dla = judged("ijcai23", made)["value"], float(case["dla"])
        ratios.append(value / dla)
        cells = f"{dla:,.1f}", f"{value:,.1f}", f"{ratios[-1]:.4f}", f"{made.upper_bound:,.1f}"
        row(case["exponent"], f"{case['budget_percent']}%", *cells)
    matched, beaten = (sum(ratio >= bar for ratio in ratios) for bar in (1 - 5e-6, 1.001))
    verdicts.note("matches DLA's six digits in 12 cells", matched, matched == 12)
    verdicts.note("beats DLA by over 0.1% in 7 cells", beaten, beaten >= 7)


def other_models_and_rules():
    for name in ("facebook", "wiki-vote", "epinions"):
        made = plan(name, 5000, objective="threshold")
        verdict = judged(name, made)
        measured = f"{made.value:,.0f} against {verdict['value']:,.0f}"
        verdicts.note(f"the referee accepts `threshold` on {name}", measured, not verdict["faults"])
        made = plan(name, 5000, max_seeds=10)
        verdicts.at_least(
            f"plan / bound with 10 seeds on {name}", made.value / made.upper_bound, 0.9
        )

    made = make_plan(
        dataset("facebook", False), PlanOptions(budget=Decimal(5000)), Workers(), insights=False
    )
    verdicts.at_least(
        "plan / bound on facebook with estimated prices", made.value / made.upper_bound, 0.95
    )

    usual, money = [], 5000
    for handle, cost in dataset("facebook").users.select("handle", "cost").iter_rows():
        if cost <= money:  # users are stored biggest audience first
            usual.append(handle)
            money -= cost
    scored = evaluate(dataset("facebook"), usual, PlanOptions(), Workers(), insights=False)
    verdict = judged("facebook", scored)
    measured = f"{scored.value:,.1f} against {verdict['value']:,.1f}"
    verdicts.note("the referee accepts `evaluate` on a baseline", measured, not verdict["faults"])

    sweep = [plan("congress", budget) for budget in (500, 1000, 2000, *range(5000, 50_001, 5000))]
    rising = all(b.value_interval[1] >= a.value_interval[0] for a, b in itertools.pairwise(sweep))
    worst = min(b.value / a.value - 1 for a, b in itertools.pairwise(sweep))
    verdicts.note("more budget is never worse on congress", f"worst step {worst:+.2%}", rising)
    said = any("lower the result" in notice.text for notice in sweep[-1].notices)
    verdicts.note("unspent money is explained at 50,000", f"spends {sweep[-1].spend:,}", said)


def cautious_plans():
    columns = [
        "plan",
        "cautious plan",
        "plan at 0.25",
        "cautious plan at 0.25",
        "of `--strength 0.25`",
    ]
    start_table("The cautious plan", "network", *columns)
    shares, errors = [], []
    for name in (name for name, entry in CATALOGUE.items() if entry["weights"] != "probability"):
        budget = Decimal(50 if name == "ijcai23" else 5000)  # whose prices are all below 1
        made = make_plan(dataset(name), PlanOptions(budget=budget), Workers(), insights=True)
        other, weak = made.cautious, PlanOptions(strength=made.cautious.strength)
        shares.append(other.best / plan(name, budget, strength=weak.strength).value)
        for seeds, said in ((made.seeds, other.value), (other.seeds, other.best)):
            users = [seed.user for seed in seeds]
            scored = evaluate(dataset(name), users, weak, Workers(), insights=False)
            errors.append(abs(said / scored.value - 1))
        values = made.value, other.textbook_value, other.value, other.best
        row(name, *(f"{value:,.0f}" for value in values), f"{shares[-1]:.3f}")
    verdicts.at_least("the cautious plan / `--strength 0.25`, lowest", min(shares), 0.97)
    verdicts.note("its figures are those of `evaluate`", f"{max(errors):.1e}", max(errors) < 1e-6)


def against_brute_force():
    models = [{"objective": "cascade"}, {"objective": "threshold"}]
    models += [{"objective": "revenue", "exponent": exponent} for exponent in (0.5, 1)]
    for model in models:
        optimal = bounded = 0
        for seed in range(1000, 1200):
            tiny = Tiny.random(seed, users=10, ties=30 if "exponent" in model else 12)
            f, made = tiny.objective(**model), tiny.plan(budget=Decimal(10), **model)
            optimum = tiny.optimum(f, 10) - 1e-9
            optimal += f(hired_by(made)) >= optimum
            bounded += tiny.bound(budget=Decimal(10), **model) >= optimum
        name = " ".join(map(str, model.values()))
        verdicts.at_least(f"the plan is the optimum, {name}", optimal / 200, 0.95)
        verdicts.at_least(
            f"the bound holds, {name}", bounded / 200, 1 if "exponent" in model else 0.95
        )


def coverage():
    tiny = Tiny.random(11, users=7, ties=11)
    f = tiny.objective()
    plans = [tiny.plan(budget=Decimal(10), random_seed=seed) for seed in range(600)]
    covered = statistics.mean(
        made.value_interval[0] <= f(hired_by(made)) <= made.value_interval[1] for made in plans
    )
    verdicts.note(
        "the interval covers about 0.95, of 600 seeds", f"{covered:.3f}", 0.93 <= covered <= 0.97
    )
    optimum = tiny.optimum(f, 10)
    bounded = statistics.mean(
        tiny.bound(budget=Decimal(10), random_seed=seed) >= optimum for seed in range(600)
    )
    verdicts.at_least("the sampled bound holds, of 600 seeds", bounded, 0.95)


def small_plans():
    """Those that few RR sets meet, and so are sampled along paths."""
    village = Tiny.random(11, users=7, ties=11, weights=Weights.NONE)
    world = beside_a_town(village).dataset()
    handles = world.users["handle"]
    for objective in ("cascade", "threshold"):
        f, covered, bounded = village.objective(objective), [], []
        for seed in range(300):
            options = PlanOptions(budget=Decimal(10), objective=objective, random_seed=seed)
            found = searched(world, options)
            assert found.measured.by_paths
            low, high = found.measured.interval
            covered.append(low <= f({handles[user] for user in found.measured.users}) <= high)
            bounded.append(found.upper_bound >= village.optimum(f, 10))
        share, what = statistics.mean(covered), f"along paths, {objective}, of 300 seeds"
        verdicts.note(
            f"the interval covers about 0.95 {what}", f"{share:.3f}", 0.925 <= share <= 0.975
        )
        verdicts.at_least(f"the bound holds {what}", statistics.mean(bounded), 0.95)

    for name, budget in (("epinions", 10), ("epinions", 20), ("github", 30), ("slashdot", 20)):
        made = plan(name, budget)
        verdict = judged(name, made, runs=400_000)
        measured = f"{made.value:.2f} against {verdict['value']:.2f}"
        measured += f" ± {2 * verdict['standard_error']:.2f}; bound {made.upper_bound:.2f}"
        verdicts.note(f"the referee accepts {name} at {budget}", measured, not verdict["faults"])


if __name__ == "__main__":
    parts = {
        "networks": [against_reference, against_dla, other_models_and_rules, against_brute_force],
        "coverage": [coverage, small_plans],
        "lists": [from_lists],
        "posts": [from_posts],
        "counts": [from_counts],
        "graphs": [from_graphs, cautious_plans],
        "briefs": [briefs.quality],
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    for part in parser.parse_args().only:
        for check in parts[part]:
            check()
    sys.exit(not verdicts.print())
