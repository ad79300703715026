import json
import logging
import re
from pathlib import Path

from planner.store import Database
from tests.cli.harness import succeed

PLAN = ("plan", "--budget", "100", "--strength", "0.5", "--no-report", "--json")


def test_verbose_logs_the_samples_the_winning_start_and_each_step_s_time(ingested):
    Path("more.csv").write_text("source,target\nfan1,fan2\nfan2,fan9\n")  # so that it samples
    succeed("ingest", "more.csv", "--append")
    done = succeed(*PLAN, "--verbose")
    sampling = Database(ingested).load_plan().sampling
    assert json.loads(done.out)["seeds"]
    assert re.search(rf" {sampling.choice_walks} RR sets: EDL got .* starting from \w", done.err)
    assert f"The check on {sampling.check_walks} fresh RR sets" in done.err
    assert re.search(r"^Choosing whom to hire: \d+\.\d\d s$", done.err, re.M)
    assert "RR sets" not in succeed(*PLAN).err
    assert not logging.getLogger("planner").handlers
