"""Containers, graph formats and encodings."""

import gzip
import os
import threading
from pathlib import Path

import igraph
import pytest

from planner.core.errors import InputError, OptionError
from planner.core.options import IngestOptions
from planner.ingest.inputs import read_edges
from tests.ingest.reading import (
    CSV,
    TIES,
    edges_in,
    old_workbook,
    parquet,
    save,
    ties_of,
    warnings_of,
    weights_of,
    workbook,
    zipped,
)
from tests.ingest.samples import GRAPHS, MATRIX_MARKET, NODES, TABLES


@pytest.mark.parametrize("form", TABLES)
def test_every_container_reads_as_its_clean_twin(tmp_path, form):
    edges = edges_in(tmp_path, TABLES[form])
    assert (ties_of(edges), edges.users.height, warnings_of(edges)) == (TIES, 4, "")


@pytest.mark.parametrize("form", GRAPHS)
def test_a_graph_file_keeps_its_isolated_users(tmp_path, form):
    edges = edges_in(tmp_path, GRAPHS[form])
    assert (ties_of(edges), sorted(edges.users["handle"]), warnings_of(edges)) == (TIES, NODES, "")


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("form", ["graphml", "gml", "pajek"])
def test_what_igraph_writes_is_read_back(tmp_path, form, directed):
    ties = {("zoë", "a&b"): 2.5, ("007", "zoë"): 1.0}
    graph = igraph.Graph.TupleList([(*p, w) for p, w in ties.items()], directed, weights=True)
    graph.write(str(tmp_path / "graph"), form)
    mirrored = {} if directed else {(b, a): w for (a, b), w in ties.items()}
    found = weights_of(read_edges([tmp_path / "graph"], IngestOptions()))
    assert found == ties | mirrored


@pytest.mark.parametrize(
    "text",
    [
        '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcs\n1 2 5\n*Edges\n2 3\n',
        '<gexf><graph><edges><edge source="a" target="b" type="directed" weight="5"/>'
        '<edge source="b" target="c"/></edges></graph></gexf>',
        '<graphml><key id="w" for="edge" attr.name="weight" attr.type="long"/>'
        '<graph edgedefault="undirected"><node id="c"/><node id="b"/><node id="a"/>'
        '<edge source="a" target="b" directed="true"><data key="w">5</data></edge>'
        '<edge source="b" target="c"/></graph></graphml>',
    ],
    ids=["Pajek", "GEXF", "GraphML"],
)
def test_each_tie_of_a_mixed_graph_keeps_its_direction(tmp_path, text):
    assert weights_of(edges_in(tmp_path, text)) == {("a", "b"): 5, ("b", "c"): 1, ("c", "b"): 1}


def test_nodes_that_share_a_label_stay_apart(tmp_path):
    edges = edges_in(tmp_path, GRAPHS["GML"].replace("loner", "Ana"))
    assert edges.users.height == 5
    assert "same label" in warnings_of(edges)


def test_matrix_market_declares_its_users_and_entries(tmp_path):
    edges = edges_in(tmp_path, MATRIX_MARKET)
    assert weights_of(edges) == {("2", "1"): 0.5, ("1", "2"): 0.5, ("3", "2"): 2, ("2", "3"): 2}
    assert edges.users.height == 4


@pytest.mark.parametrize(
    "content",
    [
        '[{"source": 1234567890123456789012, "target": 3802.0}]',
        parquet({"source": ["1234567890123456789012"], "target": [3802.0]}),
        workbook({"s": [["source", "target"], ["1234567890123456789012", 3802]]}),
    ],
    ids=["JSON", "Parquet", "workbook"],
)
def test_typed_ids_become_text_without_loss(tmp_path, content):
    assert ties_of(edges_in(tmp_path, content)) == {("1234567890123456789012", "3802")}


def test_ids_that_a_workbook_rounded_get_a_warning(tmp_path):
    content = workbook({"s": [["source", "target"], [9.06123456789012e17, 5]]})
    assert "rounded" in warnings_of(edges_in(tmp_path, content))


def test_a_second_sheet_of_ties_is_pointed_out(tmp_path):
    rows = [["source", "target"], ["a", "b"]]
    assert "Passed over May" in warnings_of(
        edges_in(tmp_path, workbook({"April": rows, "May": rows}))
    )


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
def test_unicode_is_read_however_it_is_saved(tmp_path, encoding, line_end):
    edges = edges_in(tmp_path, line_end.join(["from,to", "zoë,李", "李,"]).encode(encoding))
    assert ties_of(edges) == {("zoë", "李")}
    assert edges.readings[0].skipped[0].first_lines == (3,)


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("café_müller", "cp1252"),
        ("são_joão", "cp1252"),
        ("café_müller", "mac-roman"),
        ("michał_wąs", "cp1250"),
        ("Наташа", "cp1251"),
        ("山田さくら", "cp932"),
        ("김민준", "euc-kr"),
        ("张伟的小店", "gbk"),
    ],
)
def test_a_code_page_is_guessed_aloud(tmp_path, name, page):
    content = f"source,target\n{name},ana\n".encode(page)
    guessed, told = edges_in(tmp_path, content), edges_in(tmp_path, content, encoding=page)
    assert guessed.readings[0].example == told.readings[0].example == (name, "ana")
    assert "--encoding" in warnings_of(guessed)
    assert warnings_of(told) == ""


def test_a_stray_byte_spoils_nothing_else(tmp_path):
    edges = edges_in(tmp_path, "zoë,rené\n".encode() + "zoë,ana\n".encode("cp1252"))
    assert ties_of(edges) == {("zoë", "rené"), ("zoë", "ana")}


def test_a_wrong_encoding_is_refused(tmp_path):
    with pytest.raises(InputError, match="line 2, is cut off or is not utf-8"):
        edges_in(tmp_path, b"a,b\nzo\xeb,b\n", encoding="utf-8")
    for name in ("klingon", "zlib", "rot13"):
        with pytest.raises(OptionError, match="not a known encoding"):
            edges_in(tmp_path, CSV, encoding=name)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(CSV.encode())[:-5], "cut-off or damaged"),
        (zipped({"e.csv": CSV})[:-30], "cut-off or damaged"),
        (TABLES["Parquet"][:-9], "damaged Parquet"),
        (zipped({"a.csv": CSV, "b.csv": CSV}), "Both a.csv"),
        (zipped({"README": "hello"}), "no data file"),
        (zipped({"[Content_Types].xml": "<a/>", "word/document.xml": "<a/>"}), "not a workbook"),
        (TABLES["JSON records"][:-9], "not valid JSON"),
        (GRAPHS["GEXF"][:-9], "not valid XML"),
        (GRAPHS["GML"][:-9], "not valid GML"),
        (MATRIX_MARKET[:-6], "declares 2 entries but has 1"),
        (MATRIX_MARKET.replace("4 4 2", "4 9 2"), "not a square"),
        ('{"ana": ["ben", "cy"], "ben": ["cy"]}', "adjacency list"),
        ('{"ana": {"ben": {}}, "ben": {"cy": {"weight": 2}}}', "adjacency list"),
        ("nodedef>name VARCHAR\nana\nedgedef>node1,node2\n", "GDF"),
        ("\n<!DOCTYPE html><html>a,b\nc,d", "web page"),
        ("digraph G {\n a -> b\n}", "DOT"),
        ("DL n=3\nformat = edgelist1\ndata:\n1 2", "UCINET"),
        ("% bip unweighted\n1 1\n1 2\n", "two-mode"),
        ('<?xml version="1.0"?><rss/>', "neither GraphML nor GEXF"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (bytes(range(256)), "binary"),
    ],
    ids=lambda value: value if len(value) < 22 and isinstance(value, str) else "",
)
def test_other_forms_are_refused_by_name(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        edges_in(tmp_path, content)


@pytest.mark.parametrize("form", ["gzip", "Parquet", "workbook", "GraphML"])
def test_a_path_is_never_a_pattern(tmp_path, form):
    save(tmp_path, "x,y\n", "it's e.dat")
    path = save(tmp_path, (TABLES | GRAPHS)[form], "it's [e]*?.dat")
    assert ties_of(read_edges([path], IngestOptions())) == TIES


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match=r"no file nowhere\.csv"):
        read_edges([Path("nowhere.csv")], IngestOptions())
    with pytest.raises(InputError, match="is a folder"):
        read_edges([tmp_path], IngestOptions())


def test_a_pipe_is_read(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=[CSV], daemon=True).start()
    assert ties_of(read_edges([pipe], IngestOptions())) == TIES


def test_an_old_workbook_is_read(tmp_path):
    rows = [("source", "target", "weight"), ("ana", 3802, 0.25), (3802, "ben", 2)]
    cells = {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row)}
    edges = edges_in(tmp_path, old_workbook({"ties": cells}))
    assert weights_of(edges) == {("ana", "3802"): 0.25, ("3802", "ben"): 2}


def test_a_sheet_of_notes_does_not_pass_for_ties_without_a_header(tmp_path):
    ties = [("ana", f"fan{n}") for n in range(8)]
    book = workbook({"About": [["Made by", "us"], ["Made for", "you"]], "Data": ties})
    assert ties_of(edges_in(tmp_path, book)) == set(ties)
