import pickle
import re
from datetime import date
from decimal import Decimal
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import planner
from tests.tiny import power_law


def test_plan_writes_its_report_and_nothing_else(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    town = power_law(300, 1500)
    plan = planner.plan(town.graph(), town.costs, budget=np.float64(500), include="u3", value=2)
    assert plan.value == town.plan(budget=Decimal(500), include=("u3",), value=2).value
    plan.write_report("plan.html")
    assert [path.name for path in tmp_path.iterdir()] == ["plan.html"]
    assert all(seed.user in (tmp_path / "plan.html").read_text() for seed in plan.seeds)


def test_plan_takes_any_kind_of_number_and_its_result_pickles():
    club = igraph.Graph.Famous("Zachary")
    plain = planner.plan(club, club.degree(), 20.5, value=2.5, max_seeds=2, include=["5"])
    kinds = {"value": Decimal("2.5"), "max_seeds": np.uint8(2), "include": 5}
    plan = planner.plan(club, club.degree(), Fraction(41, 2), **kinds)
    assert pickle.loads(pickle.dumps(plan)) == plain


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "budget"),
        ({"budget": 5, "objective": "fame"}, "cascade"),
        ({"budget": 5, "strength": None}, "give a number"),
        ({"budget": 5, "random_seed": None}, "whole number"),
    ],
)
def test_plan_refuses_a_wrong_call(options, message):
    with pytest.raises(ValueError, match=message):
        planner.plan(igraph.Graph.Star(4), [1] * 4, **options)


def test_a_plan_for_profit_leaves_out_whoever_does_not_pay():
    graph = igraph.Graph.Formula("ana -> x, ana -> y, ben -> z")
    plan = planner.plan(graph, {"ana": 5, "ben": 5}, budget=10, value=4, profit=True)
    assert ([seed.user for seed in plan.seeds], plan.profit_bound) == (["ana"], pytest.approx(3))


STAR = [(1, 0), (1, 2), (1, 3)]
ENDS = {"source": [1, 1, 1], "target": [0, 2, 3]}
each_table = pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table])


def hired(plan):
    return [seed.user for seed in plan.seeds]


@pytest.mark.parametrize(
    "graph",
    [
        nx.DiGraph(STAR),
        nx.MultiDiGraph(STAR * 2),
        igraph.Graph.from_networkx(nx.DiGraph(STAR)),
        pd.DataFrame(STAR),
        pd.DataFrame([*STAR, (None, 2)], columns=["source", "target"]),
        pd.DataFrame(ENDS).set_index(["source", "target"]),
        pd.DataFrame(ENDS, dtype="category", index=[7, 8, 9]),
        pd.DataFrame(ENDS, dtype="Int64"),
        pl.DataFrame({"follower": ENDS["target"], "followee": ENDS["source"]}),
        pa.record_batch(ENDS),
        pa.table(ENDS | {"day": [date(2026, 3, 1), None, None]}).to_pandas(
            types_mapper=pd.ArrowDtype
        ),
    ],
    ids=lambda graph: type(graph).__name__,
)
def test_users_keep_the_callers_numbers(graph):
    plan = planner.plan(graph, {0: 1, 1: 2, 2: 3, 3: 4}, budget=2)
    assert (hired(plan), plan.spend, plan.value) == (["1"], 2, 3)


@each_table
@pytest.mark.parametrize("weights", ["weight", "probability"])
def test_a_table_and_either_graph_give_the_same_plan(table, weights):
    town = power_law(60, 200)
    rows = [(*tie, 0.125 * (1 + number % 5)) for number, tie in enumerate(town.ties)]
    columns = dict(
        zip(["source", "target", weights], map(list, zip(*rows, strict=True)), strict=True)
    )
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(rows, weights)
    twin = igraph.Graph.TupleList(rows, directed=True, edge_attrs=weights)
    plans = [planner.plan(each, town.costs, 300, hops=1) for each in (table(columns), graph, twin)]
    assert plans[0].seeds
    assert [(each.seeds, each.value) for each in plans] == [(plans[2].seeds, plans[2].value)] * 3


@each_table
def test_a_table_s_names_are_matched_exactly(table):
    ties = table({"source": ["Ana", "ana", "ana", "007"], "target": ["x", "y", "z", "7"]})
    assert hired(planner.plan(ties, {"ana": 1, "Ana": 1, "007": 1}, 1)) == ["ana"]


def test_an_undirected_networkx_edge_is_mutual_and_weighs_1_unless_it_says():
    graph = nx.Graph([("x", ("a", 1)), ("x", "b", {"weight": 3})])
    plan = planner.plan(graph, {("a", 1): 1}, 1, hops=1)
    assert (hired(plan), plan.value) == (["('a', 1)"], pytest.approx(0.25))


def test_a_converted_graph_still_takes_costs_by_vertex_number():
    graph = igraph.Graph.from_networkx(nx.DiGraph([("ana", "x"), ("ben", "y")]))
    assert hired(planner.plan(graph, {2: 1}, 1)) == ["2"]
    assert hired(planner.plan(graph, [5, 5, 1, 5], 1)) == ["ben"]


@pytest.mark.parametrize(
    ("graph", "costs", "message"),
    [
        (STAR, None, "is a list; give an igraph or NetworkX graph"),
        (pl.Series([1, 2]), None, "is a Series"),
        (nx.DiGraph(STAR), [1, 2, 3, 4], "by number or by position"),
        (nx.DiGraph([(0, 1, {"probability": 1}), (1, 2)]), None, "None, from '1' to '2'"),
        (nx.DiGraph(), None, "no ties"),
        (pl.DataFrame(ENDS), [1, 2, 3, 4], "dict by user"),
        (pl.DataFrame(ENDS), pl.DataFrame({"user": [1], "cost": [1]}), "costs are a table"),
        (pl.DataFrame(ENDS).clear(), None, "no rows"),
        (pl.DataFrame({"user": ["ana", "ben"]}), None, "name the table's columns source"),
        (pd.DataFrame(STAR, columns=["user", "user"]), None, "distinct names"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_could_be_misread_is_refused(graph, costs, message):
    with pytest.raises(planner.InputError, match=message):
        planner.plan(graph, costs, 5)


def test_the_log_says_which_start_won(caplog):
    """Greedy alone buys the bargain, after which the one who matters no longer fits."""
    graph = nx.DiGraph([("bargain", "x"), *(("star", fan) for fan in range(9))])
    with caplog.at_level("INFO", "planner"):
        planner.plan(graph, {"bargain": 1, "star": 10}, 10)
    assert re.search("exact values: .* refinement 9, starting from (EDL|the rounded)", caplog.text)
    assert re.search(r"Reading the network: \d+\.\d\d s", caplog.text)
