"""A real scheduler and real worker processes, all on loopback."""

import os
import signal
import socket
from dataclasses import replace
from decimal import Decimal

import pytest
from distributed import Client, LocalCluster

from planner.campaign.planning import make_plan
from planner.core.errors import InputError
from planner.core.options import PlanOptions
from planner.core.workers import Workers
from planner.diffusion import cluster as clustering
from tests.tiny import power_law

DATASET = power_law(2000, 10_000).dataset()


def plan_with(**workers):
    plan = make_plan(DATASET, PlanOptions(budget=Decimal(1000)), Workers(**workers), insights=True)
    return replace(plan, created=None)


@pytest.fixture
def cluster(monkeypatch):
    monkeypatch.setattr(clustering, "PATIENCE_SECONDS", 60)  # a busy machine restarts them slowly
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as running:
        yield running


def killing(cluster, count):
    """A progress callback that kills workers once the main sample is under way."""
    with Client(cluster, set_as_default=False) as client:
        victims = list(client.run(os.getpid).values())[:count]

    def progress(step, fraction=None):
        while victims and step.startswith("Sampling") and fraction:
            os.kill(victims.pop(), signal.SIGKILL)

    return progress, victims


def test_the_plan_equals_the_local_one_also_when_a_worker_is_killed(cluster):
    local = plan_with()
    assert plan_with(cluster=cluster.scheduler_address) == local
    progress, victims = killing(cluster, 1)
    assert plan_with(cluster=cluster.scheduler_address, progress=progress) == local
    assert not victims
    assert not [name for name in cluster.scheduler.worker_plugins if name.startswith("planner")]


def test_a_worker_that_joins_after_the_others_died_gets_the_network(cluster):
    progress, victims = killing(cluster, 2)
    assert plan_with(cluster=cluster.scheduler_address, progress=progress) == plan_with()
    assert not victims


def test_losing_every_worker_is_a_clear_error(cluster, monkeypatch):
    monkeypatch.setattr(clustering, "PATIENCE_SECONDS", 2)

    def progress(step, fraction=None):
        if step.startswith("Sampling") and cluster.workers:
            cluster.scale(0)
            cluster.sync(cluster._correct_state)  # scale() alone returns before they have gone

    with pytest.raises(InputError, match="no working workers"):
        plan_with(cluster=cluster.scheduler_address, progress=progress)


def test_an_unreachable_scheduler_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(clustering, "PATIENCE_SECONDS", 1)
    with socket.socket() as ours:  # bound and not listening, so nothing else can be there
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            plan_with(cluster=f"tcp://127.0.0.1:{ours.getsockname()[1]}")
