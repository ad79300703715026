"""Files that ask too much are refused, by a process that has little memory and time."""

import gzip
import io
import json
import os
import re
import subprocess
import sys
import zipfile

import pytest

from tests.ingest.reading import CSV, old_workbook, save, workbook, zipped

CAPPED_READER = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2 * 2**30, 2 * 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from pathlib import Path
from planner.core.errors import InputError
from planner.ingest.inputs import read_edges
from planner.core.options import IngestOptions
for path in Path(sys.argv[1]).iterdir():
    try:
        outcome = read_edges([path], IngestOptions()).users["handle"].to_list()
    except InputError as error:
        outcome = str(error)
    print(json.dumps({path.name: outcome}), flush=True)
"""
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
EDGE = '<graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph>'


def far_corner():
    return workbook({"s": [["source", "target"], *[[]] * 20_000, {"XFD": "stray"}]})


def one_text_everywhere():
    book = zipfile.ZipFile(io.BytesIO(workbook({"s": [["source", "target"]]})))
    rows = "".join(f'<row><c r="A{n}" t="s"><v>0</v></c></row>' for n in range(1, 5000))
    parts = {name: book.read(name) for name in book.namelist()}
    parts["xl/sharedStrings.xml"] = f"<sst><si><t>{'a' * 10**6}</t></si></sst>"
    parts["xl/worksheets/sheet1.xml"] = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
    return zipped(parts)


def repacked(times):
    return gzip.compress(repacked(times - 1)) if times else CSV.encode()


CASES = {
    "gzip bomb": (lambda: gzip.compress(b"1,2\n" * 2**20) * 4000, "200 times its size"),
    "blank bomb": (lambda: gzip.compress(b"\n" * 2**22) * 4000, "empty|200 times"),
    "zip bomb": (lambda: zipped({"e.csv": b"1,2\n" * 17 * 2**20}), "200 times its size"),
    "packed again and again": (lambda: repacked(9), "more than 3 times over"),
    "many files": (lambda: zipped({f"{n}.csv": "" for n in range(1001)}), "1,000 files"),
    "endless line": (lambda: CSV.encode() + b"a" * 9 * 2**20, "line 6, is longer than"),
    "columns": (lambda: "a," * 20_000 + "b\n", "16,384 columns"),
    "wide and empty": (lambda: "from,to" + ",a" * 9000 + "\na,b" * 10**5, "50,000,000 cells"),
    "far corner": (far_corner, "50,000,000 cells"),
    "far corners of an .xls": (
        lambda: old_workbook({name: {(0, 0): "from", (65_535, 255): 1} for name in "abcdefgh"}),
        "50,000,000 cells",
    ),
    "one text everywhere": (one_text_everywhere, "1,024 MiB"),
    "entities": (
        lambda: f'<!DOCTYPE gexf [<!ENTITY e0 "ha">{LAUGHS}]><gexf>&e12;</gexf>',
        "entities",
    ),
    "outside entity": (
        lambda: f'<!DOCTYPE graphml [<!ENTITY e SYSTEM "columns">]><graphml>&e;{EDGE}</graphml>',
        "entities",
    ),
    "deep XML": (lambda: "<graphml>" + "<a>" * 10**6, "nested more than 64"),
    "deep GML": (lambda: "graph [ " + "a [ " * 10**6, "nested more than 64"),
    "deep JSON": (lambda: "[" * 10**6, "nested more than 64"),
    "deep record": (lambda: "[" + '{"a":' * 99 + "1" + "}" * 99 + "]", "nested more than 64"),
    "ragged JSON": (lambda: json.dumps([{f"k{n}": 1} for n in range(20_000)]), "16,384 columns"),
    "Pajek count": (lambda: "*Vertices 2000000000\n*Arcs\n1 2\n", "5,000,000 users"),
    "matrix count": (
        lambda: f"%%MatrixMarket matrix coordinate\n{10**10} {10**10} 1\n1 2\n",
        "5,000,000",
    ),
}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demanding")
    for name, (make, _) in CASES.items():
        save(folder, make(), name)
    save(folder, f'<!DOCTYPE graphml SYSTEM "columns"><graphml>{EDGE}</graphml>', "outside DTD")
    run = subprocess.run(
        [sys.executable, "-c", CAPPED_READER, folder],
        capture_output=True,
        text=True,
        cwd=folder,
        env=os.environ | {"POLARS_MAX_THREADS": "2", "OPENBLAS_NUM_THREADS": "1"},
    )
    assert run.returncode == 0, run.stdout + run.stderr
    return dict(item for line in run.stdout.splitlines() for item in json.loads(line).items())


@pytest.mark.parametrize("name", CASES)
def test_a_file_past_a_limit_is_refused_with_that_limit(outcomes, name):
    assert re.search(CASES[name][1], outcomes[name])


def test_a_document_type_is_not_fetched(outcomes):
    assert sorted(outcomes["outside DTD"]) == ["a", "b"]
