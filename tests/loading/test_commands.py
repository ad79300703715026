"""Running a report's commands again must store the same data."""

import json
import random
import shlex
import zipfile
from pathlib import Path

import pytest

from planner.report.command import commands
from planner.store import Database
from tests.cli.harness import EDGES, RATES, answer, planner, succeed
from tests.sweeps import sweep

FANS = "username\nfan1\nfan2\nfan3\n"
FILES = {
    "in/edges.csv": EDGES,
    "in/rates.csv": RATES,
    "lists/ana_followers.csv": FANS,
    "lists/fan7_following.csv": "username\nana\nben\ncyd\n",
    "ana/followers.csv": FANS,
    "ben/followers.csv": FANS + "fan4\n",
    "by name/ben.csv": FANS,
    "more.csv": "follower,followee\nfan20,dee\n",
    "export.csv": FANS,
    "sheet.csv": "handle,base,Reel price,Story price\nana,9000,90,30\nben,4000,50,10\n",
    "creators.csv": "handle,followers,price\nAna,9000,90\nben,4000,50\n",
    "oak.csv": FANS + "fan9\n",
    "newcomer.csv": "handle,followers,price\noak,700,20\n",
    "quote.csv": "who,fee\nben,55\n",
    "logs/may.csv": "post,author,responder\np1,ana,fan1\np2,ben,fan1\n",
    "-june.csv": "item,by,fan,at\np3,ana,fan2,2026-06-01\n",
    "links.csv": "Source,Target\n1,2\n1,3\n",
    "nodes.csv": "Id,Label\n1,ana\n2,ben\n3,cyd\n",
}
JUNE = "--post-column item --source-column by --target-column fan --time-column at"


def replayed(first, second):
    """The commands for what `first` holds, having checked that they give the same."""
    source = Database(first).load_source()
    calls = [["planner", "ingest", *each.words] for each in source.commands]
    for words in calls:
        succeed(*words[1:], "--db", second)
    assert Database(second).load_source().fingerprint == source.fingerprint, calls
    return calls


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text)
    for archive, folder in (("lists.zip", "lists"), ("ties in May.zip", "in/edges.csv")):
        with zipfile.ZipFile(archive, "w") as packed:
            for name in filter(lambda name: name.startswith(folder), FILES):
                packed.write(name)


@pytest.mark.parametrize(
    ("lines", "calls"),
    [
        (["'ties in May.zip' --costs in/rates.csv"], 1),
        (["lists --costs creators.csv"], 1),
        (["creators.csv lists.zip"], 1),
        (["ana/followers.csv ben/followers.csv --costs in/rates.csv"], 1),
        (["links.csv nodes.csv --costs in/rates.csv"], 1),
        (["export.csv --account ana", "export.csv --account ben --append"], 2),
        (["creators.csv", "'by name/ben.csv'", "more.csv --append"], 3),
        (["more.csv", "in/edges.csv", "creators.csv", "creators.csv"], 2),
        (["in/edges.csv", "creators.csv"] * 3, 2),
        (["in/edges.csv --weights count", "in/edges.csv --weights count --append"], 2),
        (["in/edges.csv --costs in/rates.csv", "more.csv", "--costs in/rates.csv"], 3),
        (["sheet.csv --followers-column base --deliverable reel"], 1),
        (["creators.csv --exact-ids", "--costs quote.csv --user-column who --append"], 2),
        (["--posts logs creators.csv", f"--posts=-june.csv {JUNE} --append"], 2),
    ],
)
def test_the_commands_store_the_same_data(files, lines, calls):
    for line in lines:
        succeed("ingest", *shlex.split(line), "--db", "first.duckdb")
    assert len(replayed(Path("first.duckdb"), Path("second.duckdb"))) == calls


def test_an_absolute_path_is_not_given_away(files, tmp_path):
    lists = [tmp_path / who / "followers.csv" for who in ("ana", "ben")]
    succeed("ingest", *lists, "--costs", tmp_path / "creators.csv", "--db", "first.duckdb")
    assert replayed(Path("first.duckdb"), Path("second.duckdb")) == [
        ["planner", "ingest", "ana/followers.csv", "ben/followers.csv", "--costs", "creators.csv"]
    ]


def test_the_commands_store_the_same_data_for_every_shared_source(shared, tmp_path, monkeypatch):
    cases = json.loads((shared / "sources" / "expected.json").read_text())
    for name, case in cases.items():
        monkeypatch.chdir(shared / "sources" / name)
        first = tmp_path / f"{name}.duckdb"
        result = planner("ingest", *case["args"], "--db", first)
        assert not result.code or case.keys() & {"refuses", "may_refuse"}, result.err
        if not result.code:
            replayed(first, tmp_path / f"{name}-again.duckdb")


STEPS = [
    *(
        "creators.csv",
        "creators.csv --exact-ids",
        "sheet.csv --followers-column base --deliverable reel",
    ),
    *("--costs in/rates.csv", "--costs newcomer.csv", "--costs quote.csv --user-column who"),
    *("lists", "lists.zip --costs creators.csv", "oak.csv", "'by name/ben.csv'"),
    *("in/edges.csv", "more.csv --direction mutual", "export.csv --account ana"),
    *("--posts logs", "--posts logs --costs in/rates.csv", f"--posts=-june.csv {JUNE}"),
]


@pytest.mark.parametrize("seed", sweep(range(20), quick=1))
def test_a_reports_commands_give_its_plan_after_any_sequence_of_ingests(files, seed):
    rng, stored = random.Random(seed), 0
    while stored < 5:
        words = [*shlex.split(rng.choice(STEPS)), *["--append"] * (rng.random() < 0.6)]
        result = planner("ingest", *words, "--db", "first.duckdb")
        assert result.code in (0, 1, 2), result.err
        stored += not result.code
    made = answer("plan", "--budget", 150, "--no-report", "--db", "first.duckdb")
    *ingests, plan = (
        shlex.split(c)[1:] for c in commands(Database(Path("first.duckdb")).load_plan())
    )
    for path in [*Path().glob("*/*.csv")]:  # the commands name no folder
        Path(path.name).write_bytes(path.read_bytes())
    for words in ingests:
        succeed(*words, "--db", "second.duckdb")
    again = answer(*plan, "--no-report", "--db", "second.duckdb")
    assert again | {"seconds": 0} == made | {"seconds": 0}
