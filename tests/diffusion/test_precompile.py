import os
import subprocess
import sys
from pathlib import Path
from unittest import mock

import numba
import pytest

from planner.diffusion.precompile import precompiling
from tests.cli.harness import process, succeed


def compile_something():
    numba.njit(lambda: None)()


def test_one_process_starts_on_the_first_compilation_and_is_gone_after_the_block(monkeypatch):
    started, start = [], subprocess.Popen

    def never_ending(_, **keywords):
        started.append(start([sys.executable, "-c", "import time; time.sleep(600)"], **keywords))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", never_ending)
    with precompiling(weighted=False):
        assert not started
        compile_something()
        compile_something()
    [child] = started
    assert child.returncode is not None


def test_compiling_goes_on_where_no_process_can_start(monkeypatch):
    monkeypatch.setattr(subprocess, "Popen", refusing := mock.Mock(side_effect=OSError))
    with precompiling(weighted=False):
        compile_something()
    refusing.assert_called_once()


@pytest.mark.slow
@pytest.mark.parametrize("weighted", [False, True])
def test_a_plan_uses_the_very_kernels_that_it_compiles(tmp_path, monkeypatch, weighted):
    def compiled():
        files = Path("kernels").rglob("*.nbc")
        return {f: f.stat().st_mtime_ns for f in files if f.name.startswith(("paths.", "forward."))}

    monkeypatch.chdir(tmp_path)
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "kernels")}
    program = [sys.executable, "-m", "planner.diffusion.precompile", str(int(weighted))]
    subprocess.run(program, env=os.environ | cache, check=True)
    before = compiled()

    # Few RR sets meet a hire with one follower beside such a ring, so they are drawn along paths.
    ties = ["ana,ben", *(f"u{n},u{(n + step) % 3000}" for n in range(3000) for step in (1, 7))]
    lines = ["source,target,weight", *(f"{tie},{2 + n % 2}" for n, tie in enumerate(ties))]
    Path("ties.csv").write_text("\n".join(lines))
    Path("rates.csv").write_text("user,cost\nana,1\n")
    weights = "strength" if weighted else "none"
    succeed("ingest", "ties.csv", "--costs", "rates.csv", "--weights", weights)
    said = process("plan", "--budget", "1", "--threads", "1", NUMBA_DEBUG_CACHE="1", **cache).out
    assert compiled() == before
    assert [f.name for f in before if f"data loaded from {str(f.resolve())!r}" not in said] == []
    assert len(before) == 3
