import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from planner.core.record import PlanRecord
from planner.report.page import write_report


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("The report's browser tests need chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser, tmp_path):
    """Open a plan's report offline. Any script error or request then fails the test."""
    faults, pages = [], []

    def open_report(report, width=1280, scripts=True):
        if isinstance(report, PlanRecord):
            write_report(report, tmp_path / "report.html")
            report = tmp_path / "report.html"
        page = browser.new_page(
            viewport={"width": width, "height": 900}, offline=True, java_script_enabled=scripts
        )
        pages.append(page)
        own = (report.as_uri(), "data:", "blob:")
        page.on("pageerror", faults.append)
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        page.on("request", lambda asked: asked.url.startswith(own) or faults.append(asked.url))
        page.goto(report.as_uri())
        if scripts:
            page.wait_for_selector("html.ready")
        return page

    yield open_report
    for page in pages:
        page.close()
    assert not faults
