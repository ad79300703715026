"""--brief: a TOML file whose keys are the flags of `planner plan`, turned into those flags."""

import tomllib
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any

from planner.cli.flags.common import file_option
from planner.core.errors import InputError, OptionError
from planner.core.flags import options_in
from planner.core.options import PlanOptions
from planner.core.record.rules import with_amount

Brief = Annotated[
    Path | None, file_option(help="A TOML file of these flags; one that you type here wins.")
]
# A typed flag also overrules those that contradict it.
_RIVALS = {"budget": ["target"], "target": ["budget"], "report": ["no_report"]}
_RIVALS |= {"no_report": ["report", "open"], "open": ["no_report"]}
_NUMBERS = ("N", "X", "AMOUNT", "VALUE")
_WHOLE = {"threads", *(each.name for each in options_in(PlanOptions) if each.kind is int)}


def brief_words(
    path: Path, flags: Mapping[str, Any], taken: Collection[str], typed: Collection[str]
) -> Iterator[str]:
    """`flags` are Typer's parameters by flag. Only those `taken`, and not `typed`, are given.

    A budget is given all the same, ahead of a typed one, so that a difference gets its warning.
    """
    overruled = {*typed} - {"budget"} | {rival for name in typed for rival in _RIVALS.get(name, ())}
    brief = _read(path)
    for key, setting in brief.items():
        if not (parameter := flags.get(flag := f"--{key.replace('_', '-')}")) or key == "brief":
            close = get_close_matches(flag, flags, n=1)
            remedy = f"did you mean {close[0][2:]!r}?" if close else "see `planner plan --help`."
            raise OptionError(f"{path} has the key {key!r}, which is no flag of a plan; {remedy}")
        words = _words(flag, parameter, setting)
        if words is None:
            raise OptionError(f"{path}: {key} is {setting!r}; give it {_wanted(parameter)}.")
        if flag == "--limit" and "budget" in brief and "budget" not in taken:
            from planner.ingest.values.amounts import parse_amount

            budget, _ = parse_amount(_spelled(brief["budget"]))
            words = [f"{flag}={with_amount(word.partition('=')[2], budget)}" for word in words]
        if parameter.name in taken and parameter.name not in overruled:
            yield from words


def _read(path: Path) -> dict[str, Any]:
    try:
        content = path.read_bytes()
        is_wide = content[:2] in (b"\xff\xfe", b"\xfe\xff")  # as Windows PowerShell saves text
        return tomllib.loads(content.decode("utf-16" if is_wide else "utf-8-sig"))
    except OSError as error:
        raise InputError(
            f"Can't read the brief {path}: {error.strerror}; check the name."
        ) from None
    except UnicodeDecodeError:
        raise InputError(f"The brief {path} is not UTF-8 text; save it as that.") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f"The brief {path} is not TOML ({error}); write each key once, with text in straight "
            'quotes, like agency-fee = "15%" or only = ["niche=food", "score>=75"].'
        ) from None


def _words(flag: str, parameter: Any, setting: object) -> list[str] | None:
    """None if it is of the wrong type."""
    if parameter.is_flag:
        return [flag] * setting if isinstance(setting, bool) else None
    is_list = isinstance(setting, list) and parameter.multiple and flag != "--budget"
    settings = setting if isinstance(setting, list) and is_list else [setting]
    kinds: tuple[type, ...] = (str, int) if parameter.metavar == "USER" else (str,)
    if parameter.metavar in _NUMBERS:
        kinds = (int,) if parameter.name in _WHOLE else (str, int, float)
    if any(type(each) not in kinds for each in settings):
        return None
    return [f"{flag}={_spelled(each)}" for each in settings]


def _spelled(setting: object) -> str:
    """1.125 gets a fourth decimal, lest it be read as thousands."""
    text = f"{Decimal(str(setting)):f}" if isinstance(setting, float) else str(setting)
    return text + "0" * (isinstance(setting, float) and "." in text)


def _wanted(parameter: Any) -> str:
    if parameter.is_flag:
        return "true or false"
    if parameter.metavar in _NUMBERS:
        return "a whole number" if parameter.name in _WHOLE else "a number"
    return "text in quotes" + ", or a list of such in brackets" * bool(parameter.multiple)
