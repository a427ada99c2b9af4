import io
import re

import openpyxl
import pytest

from app.domain.inventory.account import FigureTally
from app.domain.inventory.series_review import SeriesReview
from app.domain.inventory.shortfalls import YearStanding
from tests.support.command_line import solvent_ledger
from tests.support.submissions import FIRST, YEARS, Series
from tests.support.world import YEAR

SPAN = ("--years", f"{FIRST}-{YEAR}")
pytestmark = pytest.mark.once


@pytest.fixture
def country(world):
    return Series(world)


def submission(*arguments, exit_code=0):
    outcome = solvent_ledger("submission", *arguments)
    assert outcome.exit_code == exit_code, outcome.stderr
    return outcome


def activities(outcome):
    return [sheet["AK85"].value for sheet in openpyxl.load_workbook(io.BytesIO(outcome.output))]


def test_doubts_are_answered_for_the_figures_that_were_read(country):
    doubts = re.findall(r"^Doubt (\w+), ", submission("review", *SPAN).stdout, re.MULTILINE)
    country.file("B3", like="B2", year=FIRST)
    refused = submission("answer", *doubts, *SPAN, "--reason", "Checked.", exit_code=2)
    assert "Nothing was saved" in refused.stderr
    doubts = re.findall(r"^Doubt (\w+), ", submission("review", *SPAN).stdout, re.MULTILINE)
    submission("answer", *doubts, *SPAN, "--reason", "Checked.")
    after = submission("review", *SPAN, "--strict", exit_code=1)
    assert ("\nDoubt " in after.stdout, "are incomplete" in after.stderr) == (False, True)


def test_years_are_frozen_compared_exported_and_published(country, tmp_path):
    assert (
        "Nothing was frozen"
        in submission("freeze", *SPAN, "--name", "A", "--strict", exit_code=1).stderr
    )
    submission("freeze", "--years", f"{FIRST - 1}-{YEAR}", "--name", "A", exit_code=1)
    submission("freeze", "--years", f"{FIRST},{YEAR}", "--name", "A", exit_code=2)
    frozen = submission("freeze", *SPAN, "--name", "February")
    assert (frozen.stdout, f"{FIRST} to {YEAR} are incomplete." in frozen.stderr) == ("S1\n", True)
    country.correct()
    submission("freeze", *SPAN, "--name", "March")
    assert (
        f"{YEAR}  +10.000  Corrected declarations +10.000" in submission("compare", "March").stdout
    )
    submission("compare", "S1", "--before", "S2", "--output", tmp_path / "back.csv")
    assert ",600,590,-10,-10," in (tmp_path / "back.csv").read_text().replace(".0,", ",")

    years = submission("export", "S1", "--format", "json").json()["years"]
    assert [(x["year"], round(x["total"]["emissions_t"])) for x in years] == list(
        zip(YEARS, (598, 598, 590), strict=True)
    )
    annex = ("export", "2", "--format", "annex-i", "--allow-incomplete")
    assert activities(submission(*annex)) == [None] * 3
    assert activities(submission(*annex, "--activity")) == [1] * 3
    submission("export", "S9", exit_code=2)

    submission("publish", "S1")
    assert "--accept-difference" in submission("publish", "S2", exit_code=1).stderr
    submission("publish", "S2", "--accept-difference")
    assert re.findall("Not published|Published", submission("list").stdout) == [
        "Published",
        "Not published",
    ]
    submission("withdraw", "S2")
    assert "2 submissions" in (lambda x: x.stdout + x.stderr)(solvent_ledger("verify"))


def test_compile_fills_the_activity_only_when_asked(country):
    call = ("compile", "--year", YEAR, "--allow-incomplete")
    assert activities(solvent_ledger(*call, "--format", "annex-i")) == [None]
    assert activities(solvent_ledger(*call, "--format", "annex-i", "--activity")) == [1]
    assert "goes with --format annex-i" in solvent_ledger(*call, "--activity").stderr


@pytest.mark.parametrize(
    ("tally", "ending"),
    [
        (FigureTally(0), "Nothing is missing, and no doubt is open."),
        (FigureTally(0, gaps=1), "Only accepted gaps are left out, and no doubt is open."),
        (FigureTally(1, gaps=1), "The total leaves out accepted gaps."),
    ],
)
def test_a_review_ends_on_the_gap_of_any_of_its_years(country, monkeypatch, tally, ending):
    years = [YearStanding(FIRST, 5, True, tally), YearStanding(YEAR, 5, True, FigureTally(0))]
    monkeypatch.setattr("app.cli.submission.review._reviewed", lambda *_: SeriesReview(years))
    assert submission("review", *SPAN).stderr.splitlines()[-1] == ending


def test_publishing_earlier_figures_over_later_ones_is_said_first(country, visitor):
    agency, caution = visitor(country.agency), f"a later version of {FIRST + 1} and {YEAR}. "
    submission("freeze", *SPAN, "--name", "February")
    submission("freeze", "--years", f"{FIRST + 1}-{YEAR}", "--name", "March")
    submission("publish", "S1")
    assert "later version" not in agency.get("/submissions/2/publication").text
    assert "later version" not in submission("publish", "S2", "--accept-difference").stderr

    assert caution in agency.get("/submissions/1/publication").text
    assert f"a later version of {YEAR}. " in agency.get("/frozen/3/publication").text
    assert caution in submission("publish", "S1", exit_code=1).stderr
    assert caution in submission("publish", "S1", "--accept-difference").stderr
    # March is no longer public, so nothing later is at stake.
    assert "later version" not in submission("publish", "S1").stderr
