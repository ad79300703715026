"""The JavaScript that a page carries, and the packing of its bulky parts."""

import base64
import gzip
import json
import re
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib.util import find_spec
from pathlib import Path

ASSETS = Path(__file__).parents[1] / "assets"
_READY = 'await charted;\ndocument.documentElement.classList.add("ready");'
_IMPORT = re.compile(r'^import \{[^}]*\} from "([^"]+)";\n', re.M)
_EXPORT = re.compile(r"^export ", re.M)


class Scripts:
    """Plotly is packed on another core, while the page's words are written."""

    def __init__(self) -> None:
        thread = ThreadPoolExecutor(1)
        self._plotly = thread.submit(_plotly_tag)
        thread.shutdown(wait=False)

    def after(self, page: str, entry: str = "plots.js") -> bytes:
        """They go last, so that the words show while they load."""
        ours = f'<script type="module">{bundle(entry)}\n{_READY}</script>\n'
        return (page + self._plotly.result() + ours).encode(errors="replace")


def packed_json(content: object) -> str:
    return _packed(json.dumps(content, ensure_ascii=False).encode(errors="replace"), level=6)


def _packed(content: bytes, level: int) -> str:
    return base64.b64encode(gzip.compress(content, compresslevel=level, mtime=0)).decode()


def bundle(entry: str) -> str:
    """A module after all that it imports, in one scope, since the page can load no other file."""
    sources: dict[Path, str] = {}

    def add(path: Path) -> None:
        text = path.read_text(encoding="utf-8")
        for imported in _IMPORT.findall(text):
            add((path.parent / imported).resolve())
        sources.setdefault(path, _EXPORT.sub("", _IMPORT.sub("", text)))

    add((ASSETS / entry).resolve())
    return "\n".join(sources.values())


@cache
def _plotly_tag() -> str:
    """The plotly.js that Plotly's Python package ships, found without importing the package."""
    package = find_spec("plotly")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("No module named 'plotly'", name="plotly")
    plotly = Path(package.origin).with_name("package_data").joinpath("plotly.min.js").read_bytes()
    licence, packed = plotly[: plotly.find(b"*/") + 2].decode(), _packed(plotly, level=1)
    return f'<script type="text/plain" id="plotly" data-packed="{packed}">{licence}</script>\n'
