import re

import pytest

from planner.core.shell import command_line
from planner.report.page.scripts import ASSETS

WORDS = ["ana:reel", "@ana", "a b", "o'neil", "zoë", "a&b", 'a"b', "$é", "($)", "a`b\\", "\u201c!"]


@pytest.mark.parametrize("platform", ["Win32", "Linux"])
def test_the_editor_quotes_as_the_command_does(browser, platform):
    source = (ASSETS / "editor/handoff.js").read_text(encoding="utf-8")
    source = re.search(r"^function shellQuoted.*?^}", source, re.M | re.S)[0]
    script = f"([navigator, words]) => {{\n{source}\nreturn words.map(shellQuoted).join(' '); }}"
    with browser.new_page() as page:
        quoted = page.evaluate(script, [{"platform": platform}, WORDS])
    assert quoted == command_line(WORDS, platform.lower())
