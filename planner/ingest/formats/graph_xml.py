"""GraphML and GEXF. Each first goes through a parser that expands no entity and fetches nothing."""

import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import ParseError

import polars as pl
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import XMLParser

from planner.core.errors import InputError
from planner.ingest.formats.graph_files import (
    check_nesting,
    frames_of,
    graph_table,
    read_with_igraph,
)
from planner.ingest.tables.table import Table, check_size

_GRAPHML = "http://graphml.graphdrawing.org/xmlns"
_KINDS = {"true": "directed", "1": "directed", "false": "undirected", "0": "undirected"}

Attributes = dict[str, str]


@dataclass
class _Outline:
    """Collects the graph's elements as the parser meets them."""

    file: str
    path: list[str] = field(default_factory=list)
    root: str = ""
    graphs: list[Attributes] = field(default_factory=list)
    nodes: list[Attributes] = field(default_factory=list)
    edges: list[Attributes] = field(default_factory=list)
    titles: dict[str | None, str] = field(default_factory=dict)  # of GEXF's edge attributes
    class_declared: str | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        name = tag.rpartition("}")[2]
        self.root = self.root or name
        self.path.append(name)
        check_nesting(self.file, len(self.path))
        match name:
            case "graph":
                self.graphs.append(attributes)
            case "node":
                self.nodes.append(attributes)
            case "edge":
                self.edges.append(attributes)
            case "attributes":
                self.class_declared = attributes.get("class")
            case "attribute" if self.class_declared == "edge":
                self.titles[attributes.get("id")] = attributes.get("title", "")
            case "attvalue" if "edge" in self.path:
                if title := self.titles.get(attributes.get("for", attributes.get("id"))):
                    self.edges[-1].setdefault(title, attributes.get("value", ""))

    def end(self, tag: str) -> None:
        self.path.pop()


def read_xml(file: str, text: str) -> list[Table]:
    text = re.sub(r"\A\s*(<\?xml\s[^>]*>)?", "", text)  # it may declare what it no longer is
    outline = _outline(file, text)
    if outline.root == "gexf":
        return [_gexf_table(outline)]
    if outline.root == "graphml":
        return [_graphml_table(outline, text)]
    raise InputError(
        f"{file} is XML but neither GraphML nor GEXF, so planner does not read it; "
        "export one of those, or a CSV file with a row for each tie."
    )


def _outline(file: str, text: str) -> _Outline:
    outline = _Outline(file)
    parser = XMLParser(target=outline)
    try:
        parser.feed(text)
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


def _gexf_table(outline: _Outline) -> Table:
    default = next((g.get("defaultedgetype") for g in outline.graphs), None) or "undirected"
    edges = [{"source": "", "target": "", "type": default} | edge for edge in outline.edges]
    nodes, ties = _frame(outline.file, outline.nodes), _frame(outline.file, edges)
    return graph_table(outline.file, "GEXF", nodes, ties, undirected=False)


def _graphml_table(outline: _Outline, text: str) -> Table:
    if len(outline.graphs) > 1:  # igraph would read the first, and drop the rest in silence
        raise InputError(
            f"{outline.file} holds several graphs, or groups of nodes; export one flat graph."
        )
    body = text[text.find("<graphml") :] if "<graphml" in text else text  # without any DOCTYPE
    body = re.sub(r"""\A(<graphml[^>]*?)\sxmlns=["'][^"']*["']""", r"\1", body)
    body = body.replace("<graphml", f'<graphml xmlns="{_GRAPHML}"', 1)
    graph = read_with_igraph(outline.file, "GraphML", body)
    nodes, ties = frames_of(graph)
    if ties.height != len(outline.edges):
        raise InputError(f"{outline.file} has edges outside its graph; export it again.")
    # igraph ignores an edge's own direction, and may swap the ends of an undirected one.
    default = "directed" if graph.is_directed() else "undirected"
    kinds = [_KINDS.get(edge.get("directed", ""), default) for edge in outline.edges]
    ties = ties.with_columns(
        *(pl.Series(end, [e.get(end) for e in outline.edges]) for end in ("source", "target")),
        type=pl.Series(kinds, dtype=pl.String),
    )
    ids = [node.get("id") for node in outline.nodes]
    if len(ids) == nodes.height and set(ids) != set(nodes["id"]):  # hidden by an attribute "id"
        nodes = nodes.with_columns(id=pl.Series(ids, dtype=pl.String), handle=pl.col("id"))
    return graph_table(outline.file, "GraphML", nodes, ties, undirected=False)


def _frame(file: str, elements: list[Attributes]) -> pl.DataFrame:
    names = dict.fromkeys((name for element in elements for name in element), pl.String)
    check_size(file, len(names), len(names) * len(elements))
    return pl.DataFrame({name: [each.get(name) for each in elements] for name in names}, names)
