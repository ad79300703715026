import decimal
import threading

import pytest

from planner.campaign.analysis.background import Background
from planner.core.workers import Workers


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr("planner.core.workers._cores", lambda: 2)


@pytest.mark.parametrize(("threads", "cores"), [(1, 1), (1, 2), (3, 8)])
def test_with_no_spare_core_a_job_runs_only_when_its_result_is_wanted(monkeypatch, threads, cores):
    monkeypatch.setattr("planner.core.workers._cores", lambda: cores)
    calls = []
    with Background(Workers(threads)) as background:
        wanted, _ = (background.start(calls.append, name) for name in ("wanted", "other"))
        assert not calls
        wanted()
    assert calls == ["wanted"]


def test_a_job_started_twice_runs_once_in_the_callers_context_and_keeps_its_steps_to_itself():
    steps, began, threads = [], threading.Event(), []

    def job(workers):
        workers.progress("hidden")
        threads.append(threading.current_thread())
        began.set()
        return decimal.getcontext().prec

    workers = Workers(2, progress=lambda step, fraction=None: steps.append(step))
    with decimal.localcontext(prec=7), Background(workers) as background:
        background.start(job, background.workers)
        assert began.wait(60)
        assert background.start(job, background.workers)() == 7
        background.workers.progress("shown")
    assert steps == ["shown"]
    assert len(threads) == 1
    assert threads[0] is not threading.current_thread()


def test_a_failure_stops_the_job_under_way_and_those_that_wait():
    began, calls = threading.Event(), []

    def endless(workers):
        began.set()
        while True:
            workers.progress("")

    with pytest.raises(KeyboardInterrupt), Background(Workers(2)) as background:
        background.start(endless, background.workers)
        background.start(calls.append, "waiting")
        assert began.wait(60)
        raise KeyboardInterrupt
    assert not calls


def test_a_job_s_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError), Background(Workers(2)) as background:
        background.start(divmod, 1, 0)()
