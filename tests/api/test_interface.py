import doctest
import inspect
import re
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import planner
from planner.core.options import IngestOptions, PlanOptions

CALLS = [planner.plan, planner.plan_creators, planner.edl]
PUBLIC = [*CALLS, planner.Plan, planner.Plan.to_frame, planner.Plan.write_report]


def test_the_public_names():
    assert planner.__all__ == ["InputError", "Plan", "edl", "plan", "plan_creators"]
    assert issubclass(planner.InputError, ValueError)


@pytest.mark.parametrize("public", PUBLIC, ids=lambda public: public.__name__)
def test_a_docstring_names_each_parameter_and_its_example_runs(public, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    described = " ".join(re.findall(r"^ +([\w, ]+):", inspect.getdoc(public), re.M))
    wanted = {name for name in inspect.signature(public).parameters if name[0] != "_"} - {"self"}
    assert wanted <= set(re.findall(r"\w+", described))
    example = doctest.DocTestParser().get_doctest(public.__doc__, {}, public.__name__, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted
    assert not outcome.failed


def test_plan_creators_has_a_keyword_for_each_flag_with_its_default():
    flags = {each.name: each.default for each in (*fields(PlanOptions), *fields(IngestOptions))}
    del flags["observed"]  # evaluate's
    own = {"objective": None, "threads": None, "lists": None, "posts": None}
    _, *parameters = inspect.signature(planner.plan_creators).parameters.values()
    assert {each.name: each.default for each in parameters} == flags | own


def test_the_examples_in_the_docs_run(tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs/python.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", page, re.S)
    monkeypatch.chdir(tmp_path)
    for example in examples:
        exec(example, {})
    assert len(examples) == 3


@pytest.mark.parametrize(
    ("absent", "library"), [("pandas networkx pyarrow", "polars"), ("pyarrow networkx", "pandas")]
)
def test_no_optional_library_is_needed(absent, library):
    script = f"""
import sys
sys.modules.update(dict.fromkeys({absent.split()}))
import planner
assert "polars" not in sys.modules and "numpy" not in sys.modules
from {library} import DataFrame
sheet = DataFrame({{"handle": ["ana"], "followers": [9], "price": [1]}})
print(planner.plan_creators(sheet, 1).to_frame()["user"].item())
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("ana\n", "")
