"""One small network, in every container that ingest reads."""

import bz2
import gzip
import io
import json
import lzma
import tarfile

from tests.ingest.reading import CSV, TIES, USERS, parquet, workbook, zipped

PAIRS = sorted(TIES)
RECORDS = [{"source": a, "target": b} for a, b in PAIRS]
COLUMNS = {"source": [a for a, _ in PAIRS], "target": [b for _, b in PAIRS]}
NODES = [*USERS, "loner"]
PLACES = [(NODES.index(a), NODES.index(b)) for a, b in PAIRS]


def tarred(files):
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w:bz2") as archive:
        for name, text in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text.encode()))
    return content.getvalue()


def graph_text(start, node, middle, edge, end):
    nodes = "".join(node.format(n=n, m=n + 1, name=name) + "\n" for n, name in enumerate(NODES))
    edges = "".join(edge.format(a=a, b=b, c=a + 1, d=b + 1) + "\n" for a, b in PLACES)
    return f"{start}\n{nodes}{middle}\n{edges}{end}"


def matrix(corner, separator=",", zero="0", row_names=True):
    rows = [[a] * row_names + ["1" if (a, b) in TIES else zero for b in NODES] for a in NODES]
    return "".join(separator.join(row) + "\n" for row in [[*corner, *NODES], *rows])


TABLES = {
    "gzip": gzip.compress(CSV.encode(), mtime=0),
    "bzip2": bz2.compress(CSV.encode()),
    "xz": lzma.compress(CSV.encode()),
    "zip from a Mac": zipped({"a/e.csv": CSV, "__MACOSX/a/._e.csv": "\0\5", "a/.DS_Store": "\0"}),
    "zip with nodes": zipped({"nodes.csv": "Id,Label\n1,a\n", "e.csv": CSV, "README.txt": "a b"}),
    "gzip in a zip": zipped({"e.csv.gz": gzip.compress(CSV.encode(), mtime=0)}),
    "KONECT tar": tarred({"n/README.n": "a b", "n/meta.n": "a: b", "n/out.n": CSV[14:]}),
    "workbook": workbook(
        {
            "Old": [["from", "to"], ["x", "y"]],
            "Notes": [["Made in", "spring"], ["by", "us"]],
            "Data": [["Title"], [], [None, "Source", "Target"], *([None, *p] for p in PAIRS)],
        },
        hidden=["Old"],
    ),
    "NodeXL workbook": workbook(
        {
            "Vertices": [["Vertex", "Color"], ["ana", "red"]],
            "Edges": [[None, None, "Visual"], ["Vertex 1", "Vertex 2", "Width"], *PAIRS],
        }
    ),
    "Parquet": parquet(COLUMNS | {"tags": [["a"]] * 4, "__index_level_0__": [4, 5, 6, 7]}),
    "JSON records": json.dumps(RECORDS, indent=1),
    "JSON pairs": json.dumps(PAIRS),
    "JSON columns": json.dumps(COLUMNS),
    "JSON in a wrapper": json.dumps({"meta": {"page": 1}, "data": {"edges": RECORDS}}),
    "JSON nested users": json.dumps([{"from": {"id": a}, "to": {"id": b}} for a, b in PAIRS]),
    "pandas columns": json.dumps({name: dict(enumerate(ids)) for name, ids in COLUMNS.items()}),
    "pandas index": json.dumps(dict(enumerate(RECORDS))),
    "pandas split": json.dumps({"columns": list(COLUMNS), "index": [0, 1, 2, 3], "data": PAIRS}),
    "pandas table": json.dumps({"schema": {"fields": [{"name": "source"}]}, "data": RECORDS}),
    "JSON Lines": "\n\n".join(map(json.dumps, RECORDS)),
    "JSON Lines in a fence": "\n".join(["```json", "// ours", *map(json.dumps, RECORDS), "```"]),
    "JSON Lines of pairs": "\n".join(map(json.dumps, PAIRS)),
}

# These also list a user without ties.
GRAPHS = {
    "NetworkX JSON": json.dumps(
        {"directed": True, "graph": {}, "nodes": [{"id": n} for n in NODES], "edges": RECORDS}
    ),
    "D3": json.dumps(
        {
            "nodes": [{"name": name} for name in NODES],
            "links": [{"source": a, "target": b} for a, b in PLACES],
        }
    ),
    "Cytoscape": json.dumps(
        {
            "elements": {
                "nodes": [{"data": {"id": name}} for name in NODES],
                "edges": [{"data": record} for record in RECORDS],
            }
        }
    ),
    "GML": graph_text(
        'Creator "us"\ngraph [ directed 1',
        'node [ id {n} label "{name}" ]',
        "",
        "edge [ source {a} target {b} ]",
        "]",
    ),
    "Pajek": graph_text("% ours\n*Vertices 5", '{m} "{name}"', "*Arcs", "{c} {d}", "*Edges\n"),
    "GraphML": graph_text(
        '<?xml version="1.0"?><graphml><key id="k" for="node" attr.name="name" attr.type="string"/>'
        '<graph edgedefault="directed">',
        '<node id="n{n}"><data key="k">{name}</data></node>',
        "",
        '<edge source="n{a}" target="n{b}"/>',
        "</graph></graphml>",
    ),
    "GEXF": graph_text(
        '<gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="directed"><nodes>',
        '<node id="{n}" label="{name}"/>',
        "</nodes><edges>",
        '<edge source="{a}" target="{b}"/>',
        "</edges></graph></gexf>",
    ),
    "matrix": matrix([""]),
    "matrix with a corner and blanks": "Who reaches whom\n" + matrix(["from/to"], ";", zero=""),
    "matrix from R": matrix([], " "),
    "matrix without row names": matrix([], row_names=False),
    "matrix in a workbook": workbook({"m": [row.split(",") for row in matrix([""]).split()]}),
}

MATRIX_MARKET = "%%MatrixMarket matrix coordinate real symmetric\n% ours\n4 4 2\n2 1 0.5\n3 2 2\n"
