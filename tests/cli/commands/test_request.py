from pathlib import Path

import pytest

from tests.cli.harness import CUT, answer, cut_plan, hired, planner, succeed

pytestmark = pytest.mark.usefixtures("ingested")


@pytest.mark.parametrize("spelling", ["1200", "$1,200", "1.2k", "1 200", "1200 USD", "1.200,00"])
def test_a_budget_is_written_as_prices_are(spelling):
    assert cut_plan("--budget", spelling)["budget"] == 1200


def test_a_value_and_a_target_can_be_written_as_money():
    plan = cut_plan("--value", "$250", "--target", "1k")
    assert (hired(plan), plan["value"], plan["target"]) == ({"ben"}, 1000, 1000)


@pytest.mark.parametrize("flags", ["--budget €500", "--target 5EUR", "--budget 500 --value £2"])
def test_another_currency_is_refused(flags):
    message = planner("plan", *flags.split()).refusal(1)
    assert message.startswith(f"Error: {flags.split()[-2]} is in ")
    assert "prices are in $" in message


@pytest.mark.parametrize("flag", ["--budget", "--target"])
def test_a_dot_that_may_mark_thousands_is_not_guessed_at(flag):
    assert "5000 or 5" in planner("plan", flag, "5.000").refusal(2)


def test_rules_take_handles_and_files_alike():
    Path("declined").write_text("@Ana\nben\n")
    plan = cut_plan("--budget", 500, "--exclude", "declined", "--exclude", "CYD")
    assert hired(plan) == {"dee"}
    Path("signed.csv").write_text("note,handle\nsigned in May,dee\n")
    assert hired(cut_plan("--budget", 100, "--include", "signed.csv")) == {"dee", "ben"}


def test_a_user_wins_over_a_file_of_the_same_name():
    Path("ana").write_text("ben\n")
    assert hired(answer("evaluate", "ana", *CUT, "--no-report")) == {"ana"}
    assert hired(answer("evaluate", "./ana", *CUT, "--no-report")) == {"ben"}


@pytest.mark.parametrize("sheet", ["out.csv", "out.xlsx"])
def test_an_export_reads_back_as_seeds(sheet):
    succeed("plan", "--budget", 95, *CUT, "--no-report", "--export", sheet)
    picks = answer("evaluate", "--seeds", sheet, "--seeds", "dee", *CUT, "--no-report")
    assert hired(picks) == {"ben", "cyd", "dee"}


def test_a_handle_too_long_for_a_path_is_just_unknown():
    assert "xxxx" in planner("evaluate", "x" * 5000, *CUT).refusal(1)
