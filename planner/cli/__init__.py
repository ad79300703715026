"""The `planner` command: parse, call, print.

Commands import the heavy libraries inside their bodies, so that `--help` answers at once.
"""

import gc
import os
import sys

from planner.cli.console import exits


def main() -> None:
    exits.prepare_process()
    # OpenBLAS's threads would spin after each product, on the cores that ours need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.setswitchinterval(0.0005)  # a thread waits this long for the GIL after each kernel
    gc.set_threshold(100_000)  # importing the libraries would set off many fruitless collections
    code = run(sys.argv[1:])
    gc.freeze()  # spares the exit a slow last collection over the libraries' objects
    sys.exit(code)


def run(arguments: list[str]) -> int:
    """Run one command line and return its exit code."""
    try:
        from planner.cli.app import program

        code = program(arguments or ["--help"], prog_name="planner", standalone_mode=False)
        sys.stdout.flush()
    except BaseException as error:  # a panic in a compiled library is no Exception
        return exits.explain(error)
    return exits.explain(KeyboardInterrupt()) if code == exits.INTERRUPTED else code or 0
