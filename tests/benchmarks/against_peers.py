"""Our time beside SUBSIM's, at the same reach."""

from statistics import median

import igraph
import numpy as np

import planner
from tests.benchmarks import peers
from tests.benchmarks.common import referee, referee_ties, verdicts
from tests.benchmarks.timing import timed

# SUBSIM stops once it has proved 1 - 1/e - ε of the optimum, so a negative ε asks more of it.
SUBSIM_EPSILONS = (0.01, -0.05, -0.1, -0.15, -0.2, -0.25)


def reach(ties, seeds):
    return referee.reach(ties, seeds, "cascade", 2000)


def at_equal_reach(subsim, ties, ours, seconds):
    """SUBSIM's curve of reach against time, up to our reach, and whether we are as fast there.

    One step in ε can take five times as long, so its time is interpolated within the last step.
    """
    reaches, times = [], []
    for epsilon in SUBSIM_EPSILONS:
        runs = subsim(epsilon)
        if not all(run.seeds for run in runs):  # it gave up on the proof
            break
        theirs, error = np.mean([reach(ties, run.seeds) for run in runs], axis=0)
        reaches.append(theirs)
        times.append(median(run.seconds for run in runs))
        if theirs >= (wanted := ours[0] - np.hypot(ours[1], error)):
            break
    time = np.exp(np.interp(wanted, reaches[-2:], np.log(times[-2:]), right=np.log(times[-1])))
    curve = (f"{r:,.0f} in {t:.2f} s" for r, t in zip(reaches, times, strict=True))
    text = f"{ours[0]:,.0f} in {seconds:.2f} s: {seconds / time:.1f}x its {time:.2f} s"
    text += ", and it never matches" * bool(reaches[-1] < wanted)
    return f"{text}; SUBSIM: {', '.join(curve)}", seconds <= time


def library_call(name, folder, subsim):
    ties, what = referee_ties(name), f"warm library call, {name}"
    graph = igraph.Graph(len(ties.index), zip(ties.source, ties.target, strict=True), directed=True)
    costs = [1] * graph.vcount()
    planner.plan(graph, costs, peers.SEEDS)
    seconds, made = timed(lambda: planner.plan(graph, costs, peers.SEEDS), repeats=9)
    ours = reach(ties, [int(seed.user) for seed in made.seeds])
    if not subsim:
        print(f"{what}: reach {ours[0]:,.0f} in {seconds:.2f} s", flush=True)
        return
    text, met = at_equal_reach(peers.subsim(subsim, ties, folder), ties, ours, seconds)
    verdicts.note(f"{what}: as fast as SUBSIM at equal reach", text, met)
