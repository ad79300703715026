"""Show a file in the user's browser."""

import os
import sys
import webbrowser
from pathlib import Path

from planner.cli.console import terminal


def open_in_browser(path: Path) -> None:
    """A browser inherits standard output and may print there, which would spoil --json."""
    sys.stdout.flush()
    output = os.dup(1)
    try:
        os.dup2(2, 1)
        is_open = webbrowser.open(path.resolve().as_uri())
    finally:
        os.dup2(output, 1)
        os.close(output)
    if not is_open:
        terminal.warn([f"No browser could be started; open {path} yourself."])
