"""Our time beside SUBSIM's, at the same reach."""

from statistics import mean, median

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
    """SUBSIM's curve of reach against time, up to our reach, and whether we are as fast there."""
    curve = []
    for epsilon in SUBSIM_EPSILONS:
        runs = subsim(epsilon)
        reaches = [reach(ties, run.seeds) for run in runs]
        theirs = tuple(map(mean, zip(*reaches, strict=True)))
        time = median(run.seconds for run in runs)
        curve.append(f"{theirs[0]:,.0f} in {time:.2f} s at ε = {epsilon}")
        if matches := theirs[0] >= ours[0] - np.hypot(ours[1], theirs[1]):
            break
    ratio = f"{seconds / time:.1f}x its time" + ("" if matches else ", and it never matches")
    text = f"{ours[0]:,.0f} in {seconds:.2f} s: {ratio}; SUBSIM: {', '.join(curve)}"
    return text, seconds <= time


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
