"""Run `planner`, and have something go wrong just as it calls a given function.

Usage: python sabotage.py MISHAP FUNCTION ARGUMENT...
"""

import contextlib
import os
import pkgutil
import resource
import signal
import sys

from planner.cli import main


def interrupt():
    signal.raise_signal(signal.SIGINT)


def interrupt_a_library():
    try:
        interrupt()
    except KeyboardInterrupt:
        raise RuntimeError("Query interrupted") from None


def interrupt_unheeded():
    with contextlib.suppress(KeyboardInterrupt):
        interrupt()


def interrupt_a_callback():
    class Finalised:
        def __del__(self):
            interrupt()

    Finalised()


MISHAPS = {
    "kill": lambda: os.kill(os.getpid(), signal.SIGKILL),
    "terminate": lambda: signal.raise_signal(signal.SIGTERM),
    "interrupt": interrupt,
    "interrupt-a-library": interrupt_a_library,
    "interrupt-unheeded": interrupt_unheeded,
    "interrupt-a-callback": interrupt_a_callback,
    "fill-the-disk": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50)),
}

if __name__ == "__main__":
    sys.dont_write_bytecode = True
    signal.signal(signal.SIGINT, signal.default_int_handler)  # background jobs inherit "ignore"
    mishap, function = MISHAPS[sys.argv.pop(1)], sys.argv.pop(1)
    path, _, name = function.rpartition(".")
    owner = pkgutil.resolve_name(path)
    original = getattr(owner, name)

    def sabotaged(*arguments, **keywords):
        mishap()
        return original(*arguments, **keywords)

    setattr(owner, name, sabotaged)
    main()
