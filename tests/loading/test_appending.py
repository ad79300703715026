"""Appending is a merge of stated cells: any split of a sheet gives the plan of the whole."""

import csv
import io
import random

import pytest

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.loading.intake import ingest_files
from planner.store import Database
from tests.ingest.rates.sheets import column, sheet_in, warnings_in
from tests.ingest.reading import workbook
from tests.sheets import plan_on
from tests.sweeps import sweep

OFFERS = [
    [("", "")],
    [("", "Reel"), ("", "Story")],
    [("Instagram", ""), ("TikTok", "")],
    [("Instagram", "Reel"), ("Instagram", "Story"), ("TikTok", "Video")],
]
REELS = "Handle,Followers,Reel price,Reel views,Story price,Story views\n"
REELS += "maple,120K,900,30K,300,12K\ntrail,50K,400,20K,100,5K\n"


def random_rows(rng):
    """A row for each offer, or a set of columns for each. Three creators have no blank."""
    offers, is_wide, rows = rng.choice(OFFERS), rng.random() < 0.5, []
    units = rng.choice([["%"], ["fraction"], ["percent"], ["%", "percent"]])
    for number in range(rng.randint(6, 12)):

        def blank(cell, number=number):
            return None if number > 2 and rng.random() < 0.15 else cell

        rate = rng.uniform(1.1 if number < 3 else 0.3, 9)
        typed = {"%": f"{rate:.1f}%", "fraction": round(rate / 100, 3), "percent": round(rate, 1)}
        own = {"Handle": f"@maker_{number}", "Engagement rate": blank(typed[rng.choice(units)])}
        own |= {"Niche": rng.choice(["food", "pets"]) if number else "food"}
        own |= {
            "US audience": blank(rng.choice([f"{rng.randint(5, 90)}%", rng.randint(5, 90) / 100]))
        }
        followers = {platform: blank(rng.randint(5000, 90_000)) for platform, _ in offers}
        for platform, form in offers:
            cells = {"Views": blank(rng.randint(900, 40_000)), "Price": blank(rng.randint(50, 900))}
            if is_wide:
                own |= {f"{platform} {form} {name}".strip(): cell for name, cell in cells.items()}
                own |= {f"{platform} Followers".strip(): followers[platform]}
            else:
                named = {
                    "Platform": platform,
                    "Deliverable": form,
                    "Followers": followers[platform],
                }
                rows.append(own | {k: cell for k, cell in named.items() if cell != ""} | cells)
        rows += [own] * is_wide
    return rows


def random_parts(rng, rows):
    """The first three creators whole; the others in two parts, with some cells in a third."""
    names = [name for name in ("Handle", "Platform", "Deliverable") if name in rows[0]]
    first = [row for row in rows if int(row["Handle"][7:]) < 3]
    rest = rows[len(first) :]
    late = rng.sample([name for name in rows[0] if name not in names and "Price" not in name], 2)
    late.append(rng.choice([name for name in rows[0] if "Followers" in name or "Views" in name]))
    early = [row | dict.fromkeys(late) for row in rng.sample(rest, len(rest))]
    cut = rng.randrange(1, len(early))
    return [first, early[:cut], early[cut:], [{k: row[k] for k in names + late} for row in rows]]


def ingested(folder, rng, parts):
    folder.mkdir()
    database = Database(folder / "planner.duckdb")
    for number, rows in enumerate(parts):
        table, path = (
            [list(rows[0]), *(list(row.values()) for row in rows)],
            folder / f"part{number}",
        )
        csv.writer(text := io.StringIO()).writerows(table)
        path.write_bytes(rng.choice([text.getvalue().encode(), workbook({"s": table})]))
        ingest_files(database, [], path, IngestOptions(), append=number > 0)
    return database.load_dataset()


@pytest.mark.parametrize("seed", sweep(range(40), quick=3))
def test_any_split_of_a_sheet_gives_the_plan_of_the_whole(tmp_path, seed):
    rng = random.Random(seed)
    rows = random_rows(rng)
    whole = ingested(tmp_path / "whole", rng, [rows])
    split = ingested(tmp_path / "split", rng, random_parts(rng, rows))
    for options in (
        {"fit": ("US audience",)},
        {"objective": "engagement", "only": ("Niche=food",)},
    ):
        one, other = (plan_on(dataset, 1500, **options) for dataset in (whole, split))
        assert (one.seeds, one.value, one.metrics) == (other.seeds, other.value, other.metrics)


def test_estimates_follow_a_new_count_of_followers(tmp_path):
    stored = sheet_in(tmp_path, "user,fans,views,ER,fee\nana,1000,,5%,9\nben,5000,2000,4%,9\n")
    card = sheet_in(tmp_path, "user,fans\nana,10000\n", onto=stored)
    assert (column(card, "views")["ana"], column(card, "engagement")["ana"]) == (4000, 500)


@pytest.mark.parametrize(
    "text", ["Handle,Deliverable,Price\nmaple,IG Stories,250\n", "Handle,IG story fee\nmaple,250\n"]
)
def test_a_quote_finds_its_offer_however_it_is_worded(tmp_path, text):
    costs = column(sheet_in(tmp_path, text, onto=sheet_in(tmp_path, REELS)), "cost")
    assert sorted(costs.values()) == [100, 250, 400, 900]
    assert costs["maple:story"] == 250


def test_a_figure_goes_to_the_offer_that_its_heading_names(tmp_path):
    card = sheet_in(tmp_path, "Handle,Story views\nmaple,7\n", onto=sheet_in(tmp_path, REELS))
    assert (column(card, "views")["maple:story"], column(card, "views")["maple:reel"]) == (
        7,
        30_000,
    )


@pytest.mark.parametrize(
    ("stored", "options", "text", "cause"),
    [
        (REELS, {"deliverable": "reel"}, "Handle,Story price\nmaple,250\n", "no views or"),
        (
            REELS,
            {"cost_column": "Reel price"},
            "Handle,Offer,Price\nmaple,Story,250\n",
            "no views or",
        ),
        (
            "Handle,Views,Price\nmaple,9K,900\n",
            {},
            "Handle,Story fee\nmaple,2\n",
            "doesn't say that",
        ),
        (REELS, {}, "Handle,Views\nmaple,9K\n", "which offer of maple"),
    ],
)
def test_a_cell_never_lands_on_another_offer(tmp_path, stored, options, text, cause):
    stored = sheet_in(tmp_path, stored, **options)
    with pytest.raises(InputError, match=cause):
        sheet_in(tmp_path, text, onto=stored)


def test_a_first_quote_says_whom_it_leaves_unpriced(tmp_path):
    stored = sheet_in(tmp_path, "user,fans\nana,1000\nben,5000\n")
    card = sheet_in(tmp_path, "user,fee\nana,70\n", onto=stored)
    assert column(card, "cost") == {"ana": 70, "ben": None}
    assert "ben can't be hired" in warnings_in(card)
    assert "--estimate-missing" in warnings_in(card)


def test_a_heading_means_what_it_meant_on_the_stored_sheet(tmp_path):
    text = "user,fans,views,likes,ER,fee\nana,9000,1000,100,10%,5\nben,8000,500,25,5%,5\n"
    card = sheet_in(tmp_path, "user,ER\nana,20%\n", onto=sheet_in(tmp_path, text))
    assert column(card, "engagement") == {"ana": 200, "ben": 25}


def test_a_price_file_of_ours_is_read_back_without_its_guards(tmp_path):
    text = "Handle,Offer,Views,Price\n@ana,Reel,900,9\n@ana,+ Link,90,5\n"
    stored = sheet_in(tmp_path, text, exact_ids=True)
    card = sheet_in(tmp_path, "handle,deliverable,price\n'@ana,'+link,2\n", stored, exact_ids=True)
    assert column(card, "cost") == {"@ana:reel": 9, "@ana:+link": 2}
