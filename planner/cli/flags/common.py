"""The flags that every command shares, and a way for commands to share whole groups of flags."""

import dataclasses
import functools
import glob
import inspect
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

DEFAULT_DATABASE = Path("data/planner.duckdb")
DATABASE_VARIABLE = "PLANNER_DB"


def option(*names: str, help: str, panel: str | None = None, **settings: Any) -> Any:
    return typer.Option(*names, help=help, rich_help_panel=panel, **settings)


def file_option(*, help: str, **settings: Any) -> Any:
    """A path. Whoever opens it checks it, and can say more about a fault than Typer."""
    return option(metavar="FILE", parser=_path, help=help, **settings)


def _path(text: str) -> Path:
    if not text:
        raise typer.BadParameter("it is empty; name a file.")
    return Path(os.path.expanduser(text))  # noqa: PTH111 (shells leave the ~ of --db=~/x alone)


def expanded(paths: Iterable[Path]) -> list[Path]:
    """Match `*` and `?` where no file has that very name, since Windows' shells don't.

    Typer's own expansion would also rewrite handles and amounts, such as ~ana and $price.
    """
    found: list[Path] = []
    for path in paths:
        if os.path.lexists(path):
            found.append(path)
            continue
        typed = _path(str(path))
        matches = glob.glob(str(typed).replace("[", "[[]"))  # noqa: PTH207 (may be absolute)
        found += map(Path, sorted(matches)) if matches else [typed]
    return found


def argument(name: str, **settings: Any) -> Any:
    """An argument. The command's own help explains it, without Typer's Python type names."""
    return typer.Argument(metavar=name, hidden=True, readable=False, **settings)


Db = Annotated[
    Path,
    file_option(
        envvar=DATABASE_VARIABLE,
        show_envvar=False,
        help=f"The database; {DATABASE_VARIABLE} also names it.",
    ),
]
Json = Annotated[bool, option("--json", help="Print one JSON object instead of a summary.")]
Verbose = Annotated[bool, option("--verbose", help="Log each step's time and what it decided.")]
Open = Annotated[bool, option("--open", help="Show the report in the browser.")]


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer each dataclass parameter as its fields, and hand the command the dataclass."""
    groups: dict[str, Any] = {}
    parameters: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        kind = parameter.annotation
        if isinstance(kind, type) and dataclasses.is_dataclass(kind):
            groups[name] = kind
            parameters += inspect.signature(kind).parameters.values()
        else:
            parameters.append(parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY))

    @functools.wraps(command)
    def regroup(**given: Any) -> None:
        for name, group in groups.items():
            fields = {field.name: given.pop(field.name) for field in dataclasses.fields(group)}
            given[name] = group(**fields)
        command(**given)

    regroup.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    regroup.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return regroup
