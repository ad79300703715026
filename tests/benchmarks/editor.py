"""The report's editor in Chromium, against the commands. Part of `make speed`."""

import random
import shutil
from statistics import median

from playwright.sync_api import sync_playwright

from planner.cli.commands.demo import SAMPLES, sample_folder
from tests.benchmarks.common import CATALOGUE, NETWORKS, row, start_table, verdicts
from tests.cli.harness import answer
from tests.report.editing import BOXES, Editing

EDITS = 20
SHARES = (0.5, 0.75, 1, 1.5, 2)
# From a click until the frame that shows its result has been painted.
TIMED_CLICK = """async control => {
    const began = performance.now();
    control.click();
    await new Promise(painted => requestAnimationFrame(() => setTimeout(painted)));
    return (performance.now() - began) / 1000;
}"""


def cases():
    for name, sample in SAMPLES.items():
        folder = sample_folder() / sample.folder
        ties = ["--posts"] * sample.is_log + [folder / sample.ties]
        yield f"demo, {name}", [*ties, "--costs", folder / sample.costs], sample.budget
    entry = CATALOGUE["facebook"]
    files = [NETWORKS / entry["edges"], "--costs", NETWORKS / entry["costs"]]
    yield "facebook", [*files, "--direction", entry["direction"]], 5000


def measure_case(browser, folder, name, files, budget):
    db, report = ["--db", folder / "editor.duckdb"], folder / "editor.html"
    answer("ingest", *files, *db)
    plan = answer("plan", "--budget", budget, "--report", report, *db)
    page = browser.new_page(offline=True)
    page.goto(report.as_uri())
    page.wait_for_selector("html.ready")
    editor, dice = Editing(page), random.Random(0)
    is_exact = plan["value_interval"][0] == plan["value_interval"][1]

    def evaluated(seed):
        flags = ("--random-seed", seed, "--no-report", *db)
        return answer("evaluate", *editor.users, *flags)["value"]

    def compare():
        """The plan's own seed shares RR sets with the editor, and another seed shares none."""
        told = [evaluated(seed) for seed in ([0] if is_exact else [0, 1])]
        errors.extend(abs(editor.value / value - 1) for value in told)
        return told[-1]

    errors, ticks, shares, replans = [abs(editor.value / plan["value"] - 1)], [], [], []
    for _ in range(EDITS):
        page.click("#editor-reset")
        editor.toggle_at_random(dice, dice.randint(1, 12))
        compare()
        ticks.append(page.locator(BOXES).first.evaluate(TIMED_CLICK))
    for share in SHARES:
        page.click("#editor-reset")
        page.fill("#editor-budget", amount := f"{share * float(budget):.0f}")
        replans.append(page.locator("#editor-replan").evaluate(TIMED_CLICK))
        theirs = answer("plan", "--budget", amount, "--random-seed", 1, "--no-report", *db)
        shares.append(compare() / theirs["value"] * (editor.spend <= int(amount)))
    page.close()
    (folder / "editor.duckdb").unlink()

    error = "none" if max(errors) < 1e-9 else f"{max(errors):.1%}"
    times = (f"{median(each):.3f} s, {max(each):.3f} s" for each in (ticks, replans))
    row(name, f"{report.stat().st_size / 1e6:.1f} MB", error, f"{min(shares):.3f}", *times)
    allowed = "none" if is_exact else "3%"
    verdicts.note(
        f"editor, {name}: error {allowed}", error, max(errors) < (1e-9 if is_exact else 0.03)
    )
    verdicts.at_least(f"editor, {name}: of the command's plan", min(shares), 0.97)
    verdicts.note(
        f"editor, {name}: a tick in 0.1 s, a plan in 1 s",
        f"{max(ticks):.3f} s, {max(replans):.3f} s",
        max(ticks) < 0.1 and max(replans) < 1,
    )


def measure(folder):
    columns = ("largest error", "least share of the command's plan", "a tick", "plan again")
    start_table("The report's editor", "plan", "file", *columns)
    with sync_playwright() as playwright:
        program = shutil.which("chromium") or shutil.which("chromium-browser")
        browser = playwright.chromium.launch(executable_path=program)
        for case in cases():
            measure_case(browser, folder, *case)
