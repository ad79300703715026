"""Run `planner`, in this process or in one of its own, on a network small enough to do by hand."""

import contextlib
import io
import json
import os
import subprocess
import sys
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from planner.cli import run

COMMAND = (sys.executable, "-c", "from planner.cli import main; main()")

# Under CUT a hire is worth exactly the size of its audience.
CUT = ("--objective", "revenue", "--exponent", "1")
AUDIENCES = {"ana": range(1, 7), "ben": range(5, 9), "cyd": range(9, 11), "dee": range(1, 2)}
EDGES = "".join(
    [
        "source,target\n",
        *(f"{user},fan{fan}\n" for user, fans in AUDIENCES.items() for fan in fans),
        "ana,ana\n",
    ]
)
RATES = """user,name,cost,region
ana,Ana A,$100,south
ben,Ben B,$60,south
cyd,Cyd C,$30.50,south
dee,,$25,south
fan9,,,north
fan10,,,north
"""


@dataclass(frozen=True)
class Result:
    code: int
    out: str
    err: str

    def refusal(self, code):
        """The message, given that the command failed in the way that every command must."""
        assert (self.code, self.out) == (code, ""), self.err
        [message] = [line for line in self.err.splitlines() if not line.endswith("...")]
        assert message.startswith("Error: ")
        assert "fault of its own" not in message
        return message


def planner(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        code = run([str(argument) for argument in arguments])
    return Result(code, out.getvalue(), err.getvalue())


def succeed(*arguments):
    result = planner(*arguments)
    assert result.code == 0, result.err
    return result


def answer(*arguments, number=float):
    return json.loads(succeed(*arguments, "--json").out, parse_float=number)


def exact_answer(*arguments):
    return answer(*arguments, number=Decimal)


def cut_plan(*arguments):
    return answer("plan", *CUT, "--no-report", *arguments)


def hired(plan):
    return {seed["user"] for seed in plan["seeds"]}


def process(*arguments, command=COMMAND, **variables):
    done = subprocess.run(
        [*command, *arguments], capture_output=True, env=os.environ | variables, timeout=240
    )
    return Result(done.returncode, done.stdout.decode(), done.stderr.decode())


def files_here():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def table_row(text, start):
    [row] = [line for line in text.splitlines() if line.startswith(start)]
    return row.removeprefix(start).split()
