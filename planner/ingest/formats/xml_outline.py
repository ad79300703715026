"""A GraphML or GEXF file's elements, from a parser that expands no entity and fetches nothing."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import XMLParser

from planner.core.errors import InputError
from planner.ingest.formats.graph_files import check_nesting

_NUMBER_TYPES = ("int", "long", "float", "double")
_DRAWN_LABELS = ("NodeLabel", "EdgeLabel", "Label.Text")  # yEd's elements
DRAWN = "<drawn>"  # stands in for a key's id, to hold such a label
ARROWS = "<arrows>"  # and to hold yEd's arrowheads at the source and the target: "->", ">>", "--"

Attributes = dict[str, str]


class GraphElement(NamedTuple):
    """A node or an edge."""

    own: Attributes  # those of its tag
    values: Attributes  # by the id of their key


@dataclass
class AttributeKey:
    """The declaration of an attribute: GraphML's <key> or GEXF's <attribute>."""

    id: str
    name: str
    domain: str
    is_number: bool = False
    default: str = ""


@dataclass
class Outline:
    """Collects the graph's elements as the parser meets them."""

    file: str
    path: list[str] = field(default_factory=lambda: [""])
    root: str = ""
    graphs: list[Attributes] = field(default_factory=list)
    keys: list[AttributeKey] = field(default_factory=list)
    nodes: list[GraphElement] = field(default_factory=list)
    edges: list[GraphElement] = field(default_factory=list)
    changing: set[str] = field(default_factory=set)  # keys with several values on one edge
    _domain: str = ""
    _key: str = ""
    _text: list[str] = field(default_factory=list)  # since the last tag

    def start(self, tag: str, attributes: Attributes) -> None:
        self._take_text()
        name = tag.rpartition("}")[2]
        check_nesting(self.file, len(self.path))
        self.path.append(name)
        self.root = self.root or name
        get = attributes.get
        match name:
            case "Label":
                self._set(DRAWN, get("Text", ""))
            case "Arrows":
                self._set(
                    ARROWS, "".join(_arrowhead(get(end, "none")) for end in ("source", "target"))
                )
            case _ if "data" in self.path[:-1]:
                pass  # another program's markup
            case "graph":
                self.graphs.append(attributes)
            case "node":
                self.nodes.append(GraphElement(attributes, {}))
            case "edge":
                self.edges.append(GraphElement(attributes, {}))
            case "hyperedge":
                raise InputError(
                    f"{self.file} has hyperedges, which join a group of nodes and don't say who "
                    "reaches whom; export the graph with an edge for each pair of users."
                )
            case "key":
                key, is_number = get("id", ""), get("attr.type") in _NUMBER_TYPES
                domain = "drawing" if get("yfiles.type") else get("for", "all")
                self.keys.append(AttributeKey(key, get("attr.name", key), domain, is_number))
            case "data":
                self._key = get("key", "")
            case "attributes":
                self._domain = get("class", "")
            case "attribute":
                self.keys.append(
                    AttributeKey(get("id", ""), get("title") or get("id", ""), self._domain)
                )
            case "attvalue" if "edge" in self.path:
                key, value = get("for") or get("id", ""), get("value", "")
                if self.edges[-1].values.setdefault(key, value) != value:
                    self.changing.add(key)

    def data(self, text: str) -> None:
        self._text.append(text)

    def end(self, tag: str) -> None:
        self._take_text()
        self.path.pop()

    def _take_text(self) -> None:
        text = "".join(self._text).strip()
        self._text.clear()
        if not text:
            return
        match self.path[-2:]:
            case ["node" | "edge", "data"]:
                self._set(self._key, text)
            case ["key" | "attribute", "default"] if self.keys:
                self.keys[-1].default = text
            case [_, name] if name in _DRAWN_LABELS:
                self._set(DRAWN, text)

    def _set(self, key: str, text: str) -> None:
        """Give a value to the node or edge that the parser is in. Its first value stands."""
        owners = self.edges if "edge" in self.path else self.nodes if "node" in self.path else []
        if owners and text:
            owners[-1].values.setdefault(key, text)


def _arrowhead(style: str) -> str:
    return "-" if style == "none" else ">"


def outline_of(file: str, text: str) -> Outline:
    outline = Outline(file)
    parser = XMLParser(target=outline)
    try:
        # The text may declare an encoding that it no longer has.
        parser.feed(re.sub(r"\A\s*(<\?xml\s[^>]*>)?", "", text))
        parser.close()
    except DefusedXmlException as error:
        raise InputError(
            f"{file} defines XML entities, which planner never expands; export it without them."
        ) from error
    except ParseError as error:
        raise InputError(
            f"{file} is cut off or is not valid XML ({error}); export it again."
        ) from error
    return outline
