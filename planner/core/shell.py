"""Write a command so that it can be pasted into sh, cmd.exe or PowerShell."""

import re
import shlex
import sys
from collections.abc import Iterable

_PLAIN = re.compile(r"[\w+=:./-]+", re.ASCII)
# Double quotes are the only kind that cmd.exe knows, but other shells obey these within them.
_ACTIVE_IN_QUOTES = re.compile(r'["$`\\!\u201c-\u201e]')


def command_line(words: Iterable[str], platform: str = sys.platform) -> str:
    """One spelling serves every shell, unless a word has a character that they disagree on."""
    return " ".join(_quoted(word, platform) for word in words)


def _quoted(word: str, platform: str) -> str:
    if _PLAIN.fullmatch(word):
        return word
    if not _ACTIVE_IN_QUOTES.search(word):
        return f'"{word}"'
    return _for_windows(word) if platform == "win32" else shlex.quote(word)


def _for_windows(word: str) -> str:
    """Neither shell runs any part of it. cmd.exe passes on the backticks that PowerShell needs."""
    word = re.sub(r"[`\u201c-\u201e]|\$(?=[\w({?^$:])", r"`\g<0>", word)
    word = re.sub(r'\\+(?="|\Z)', r"\g<0>\g<0>", word)  # before a quote, the C runtime halves them
    return '"' + word.replace('"', '""') + '"'
