import io
import sys
import threading

from planner.cli.console import progress


def test_off_a_terminal_a_long_step_is_named_once_with_no_bar(monkeypatch):
    logged = threading.Event()

    class Log(io.StringIO):
        def flush(self):
            logged.set()

    monkeypatch.setattr(sys, "stderr", Log())
    monkeypatch.setattr(progress, "LONG_STEP_SECONDS", 0.001)
    with progress.showing_progress() as note:
        note("Reading \x1b.csv", 0.1)
        assert logged.wait(60)
        note("Reading \x1b.csv", 0.9)
    assert sys.stderr.getvalue() == "Reading \\x1b.csv...\n"


def test_off_a_terminal_a_short_step_goes_unmentioned(monkeypatch, capsys):
    monkeypatch.setattr(progress, "LONG_STEP_SECONDS", 600)
    with progress.showing_progress() as note:
        note("Reading")
    assert capsys.readouterr().err == ""
