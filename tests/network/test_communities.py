import itertools
import random
import sys

import igraph
import numpy as np

from planner.network import communities
from planner.network.network import Network
from tests.tiny import Tiny, power_law


def two_camps():
    ties = {}
    for camp in "ab":
        leaders = [f"{camp}-leader{i}" for i in range(5)]
        ties |= dict.fromkeys(itertools.permutations(leaders, 2), 1.0)
        ties |= {(leaders[i % 5], f"{camp}-fan{i}"): 1.0 for i in range(3)}
    ties["a-leader0", "b-leader0"] = 1.0
    return Tiny(dict.fromkeys(sorted(set().union(*ties)), 1), ties).dataset()


def test_users_outside_the_core_join_the_community_that_they_follow(monkeypatch):
    monkeypatch.setattr(communities, "CORE_USERS", 10)
    dataset = two_camps()
    labels = communities.communities(Network.of(dataset))
    camps = {
        (handle[0], label) for handle, label in zip(dataset.users["handle"], labels, strict=True)
    }
    assert len(camps) == len(set(labels)) == 2


def test_they_repeat_and_leave_the_callers_random_numbers_alone():
    own, state = random.Random(7), random.getstate()
    igraph.set_random_number_generator(own)
    try:
        first, second = (communities.communities(Network.of(two_camps())) for _ in range(2))
        untouched = own.getstate() == random.Random(7).getstate()
        igraph.Graph.Erdos_Renyi(9, 0.5)
    finally:
        igraph.set_random_number_generator(random)
    assert np.array_equal(first, second)
    assert untouched
    assert own.getstate() != random.Random(7).getstate()  # igraph still draws from it
    assert random.getstate() == state


def test_they_are_the_same_where_no_other_python_can_be_started(monkeypatch, tmp_path, caplog):
    network = Network.of(power_law(300, 1500).dataset())
    apart = communities.communities(network)
    assert not caplog.messages
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    assert np.array_equal(communities.communities(network), apart)
    assert "resets igraph's random generator" in caplog.text
