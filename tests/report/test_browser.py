import csv
import json
import re
import subprocess

import openpyxl
import pytest

from planner.cli.commands.demo import sample_folder
from planner.report.export import write_export
from tests.cli.harness import COMMAND, answer, succeed
from tests.report import plans

SETTLED = """() => [...document.querySelectorAll('.chart')].every(
    chart => chart.querySelector('svg').width.baseVal.value === chart.clientWidth)"""
CHART_FAULTS = """() => [...document.querySelectorAll('.chart')].flatMap(chart => {
    const frame = chart.getBoundingClientRect(), card = chart.closest('.card').id;
    const faults = chart.querySelector('.point, .hm image') ? [] : [`${card}: nothing drawn`];
    const boxes = [...chart.querySelectorAll('text')]
        .filter(text => text.textContent && getComputedStyle(text).opacity !== '0')
        .map(text => [text.textContent, text.getBoundingClientRect()]);
    boxes.forEach(([words, a], place) => {
        if (a.left < frame.left - 1 || a.right > frame.right + 1
            || a.top < frame.top - 1 || a.bottom > frame.bottom + 1)
            faults.push(`${card}: ${words} is clipped`);
        for (const [others, b] of boxes.slice(0, place))
            if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2
                && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3)
                faults.push(`${card}: ${words} covers ${others}`);
    });
    return faults;
})"""


def assert_well_laid_out(page, width):
    page.set_viewport_size({"width": width, "height": 900})
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    for _ in range(100):  # wait_for_function needs eval, which the page's policy forbids
        if page.evaluate(SETTLED):
            break
        page.wait_for_timeout(100)
    assert page.evaluate(SETTLED)
    assert page.evaluate("document.documentElement.scrollWidth") == width
    assert page.evaluate(CHART_FAULTS) == []


def listed(page):
    return page.locator(".hires tbody .user").all_text_contents()


def pages_in(pdf):
    return len(re.findall(rb"/Type /Page\b", pdf))


def download(page, label):
    with page.expect_download() as started:
        page.get_by_text(label).click()
    return started.value


@pytest.mark.parametrize(
    ("name", "charts"),
    [
        ("one seed", 7),
        ("long handles", 8),
        ("revenue", 6),
        ("millions", 8),
        ("own list", 8),
        ("no seeds", 0),
    ],
)
def test_every_chart_is_drawn_and_fits_a_phone_and_a_desktop(visit, name, charts):
    page = visit(plans.VARIATIONS[name](), width=390)
    assert page.locator(".chart.js-plotly-plot").count() == charts
    assert_well_laid_out(page, 390)
    assert_well_laid_out(page, 1280)


def test_awkward_names_stay_text(visit):
    page = visit(plans.VARIATIONS["awkward names"]())
    assert listed(page) == [user.replace("\u202e", " ") for user in plans.AWKWARD]
    assert page.evaluate("window.broken") is None
    assert page.locator("img, tbody b, .chart a, .chart tspan").count() == 0
    labels = page.locator("#hires .ytick").all_text_contents()
    assert labels[2:5] == [
        "3. <b>bold</b>…; <br>",
        "4. %{x} $a^2$ …7*7 }}",
        '5. o\'neil "the" great',
    ]
    assert labels[6] == "7. \u2068مريم_الطباخة\u2069"
    page.locator("#hires .point").nth(3).hover(force=True)
    assert "%{x} $a^2$ {{ 7*7 }}" in page.locator("#hires .hovertext").text_content()
    assert_well_laid_out(page, 390)


def test_the_table_sorts_searches_and_downloads_every_hire(visit, tmp_path):
    plan = plans.plan(
        [*plans.seeds(plans.handles(500)), plans.seed("=Zoë", "900", -2.0)], insights=None
    )
    page = visit(plan, width=390)
    users = [seed.user for seed in plan.seeds]
    largest = sorted(plan.seeds, key=lambda seed: -seed.marginal)[:15]
    first = set(users[:15]) | {seed.user for seed in largest}
    assert listed(page) == [user for user in users if user in first]

    dearest = [seed.user for seed in sorted(plan.seeds, key=lambda seed: -seed.cost)]
    cheapest = [seed.user for seed in sorted(plan.seeds, key=lambda seed: seed.cost)]
    for expected in (dearest, cheapest):
        page.get_by_role("button", name="Price").click()
        assert listed(page) == expected[: len(first)]

    page.get_by_role("searchbox").fill("ZOE")
    assert listed(page) == ["=Zoë"]
    page.get_by_role("searchbox").fill("nobody")
    assert page.get_by_role("status").text_content() == "No hires that match"
    page.get_by_role("searchbox").fill("")

    page.get_by_role("button", name="Cost per extra person").click()
    page.get_by_text("Show all").click()
    assert listed(page) == [*users[-2::-1], "=Zoë"]

    write_export(plan, tmp_path / "export.csv")
    sheet = download(page, "Download CSV")
    assert sheet.suggested_filename == "plan-7.csv"
    assert sheet.path().read_bytes() == (tmp_path / "export.csv").read_bytes()
    download(page, "Download Excel").save_as(tmp_path / "saved.xlsx")
    column = openpyxl.load_workbook(tmp_path / "saved.xlsx")["Hires"]["B"]
    assert [cell.value for cell in column[1:]] == users


def test_a_preview_without_scripts_still_gives_the_answer(visit):
    plan = plans.plan()
    page = visit(plan, width=390, scripts=False)
    assert listed(page) == [seed.user for seed in plan.seeds]
    assert page.locator(".finding:visible").count() == 6
    assert page.locator(".chart:visible").count() == 0


def test_printing_fits_the_charts_to_the_paper_and_shows_every_hire(visit):
    page = visit(plans.plan(plans.seeds(plans.handles(40))), width=390)
    page.evaluate("""addEventListener('beforeprint', () => window.printed = {
        widths: [...document.querySelectorAll('.chart .main-svg')].map(s => s.width.baseVal.value),
        rows: document.querySelectorAll('#roster tbody tr').length})""")
    pdf = page.pdf(format="A4")
    printed = page.evaluate("window.printed")
    assert (set(printed["widths"]), printed["rows"]) == ({820}, 40)
    assert pages_in(pdf) <= 6
    assert len(listed(page)) <= 30
    assert_well_laid_out(page, 390)


def test_the_page_agrees_with_the_commands_json(visit, tmp_path):
    command = [*COMMAND, "demo", "--json"]
    told = json.loads(subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout)
    page = visit(tmp_path / told["report"])
    assert page.locator(".chart.js-plotly-plot").count() == 8
    assert_well_laid_out(page, 1280)
    assert_well_laid_out(page, 390)

    def numbers(text):
        return [float(found.replace(",", "")) for found in re.findall(r"-?\d[\d,]*\.?\d*", text)]

    def about(value):
        low, high = told["value_interval"]
        return pytest.approx(
            value, abs=max(0.5, (high - low) / 2 * abs(value / told["value"]) ** 0.5)
        )

    seeds = told["seeds"]
    results = about(told["cautious"]["value"]), about(told["value"])
    assert numbers(page.text_content("h1")) == [len(seeds), told["spend"], *results]
    gap = 100 * (told["upper_bound"] / told["value"] - 1)
    assert gap <= numbers(page.text_content("#rivals .finding"))[0] <= gap + 0.1
    others = page.locator("#rivals tbody td:nth-child(2)").all_text_contents()
    usual = [told["baselines"][name] for name in ("biggest_audience", "audience_per_cost")]
    assert numbers(" ".join(others[1:])) == list(map(about, usual))

    if page.is_visible("#more"):
        page.click("#more")
    assert listed(page) == [seed["user"] for seed in seeds]
    for place, key in enumerate(("cost", "marginal", "if_dropped", "alone"), start=3):
        shown = numbers(
            " ".join(page.locator(f".hires td:nth-child({place}) > span").all_text_contents())
        )
        assert shown == [seed[key] if key == "cost" else about(seed[key]) for seed in seeds]
    with download(page, "Download CSV").path().open(encoding="utf-8-sig") as sheet:
        adds = [float(row["adds"]) for row in csv.DictReader(sheet)]
    assert adds == pytest.approx([seed["marginal"] for seed in seeds], rel=1e-5)


@pytest.mark.parametrize(
    ("files", "flags"),
    [
        ("follows.csv --costs rates.csv", "--budget 8000"),
        (
            "creators/creators.csv creators/followers.zip",
            "--brief creators/brief.toml --budget 30k",
        ),
    ],
)
def test_twenty_hires_print_to_few_pages(visit, tmp_path, monkeypatch, files, flags):
    monkeypatch.setenv("PLANNER_DB", str(tmp_path / "db"))
    monkeypatch.chdir(sample_folder())
    succeed("ingest", *files.split())
    full, client, options = (tmp_path / f"{name}.html" for name in ("full", "client", "options"))
    plan = answer(
        "plan", *flags.split(), "--limit", "hires=20", "--max-seeds", 20, "--report", full
    )
    assert len(plan["seeds"]) == 20
    for budget in (2000, 4000):
        succeed("plan", "--budget", budget, "--no-report")
    succeed("report", 1, "--client", "--title", "Spring", "--report", client)
    succeed("compare", 1, 2, 3, "--report", options)
    for path, most in ((full, 6), (client, 3), (options, 3)):
        page = visit(path)
        assert pages_in(page.pdf(format="A4")) <= most
        assert all(seed["user"] in page.inner_text("main") for seed in plan["seeds"])
        assert_well_laid_out(page, 390)
