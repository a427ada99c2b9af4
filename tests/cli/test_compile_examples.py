"""The examples and figures in the manual are what the command gives."""

import csv
import re

import pytest

from app.domain.inventory.plan import Method
from app.formats.plans import read_plan, write_plan
from tests.support.command_line import solvent_ledger
from tests.support.shared_data import ROOT, SHARED, needs_shared

YEARS = (1990, 2000, 2010, 2019)
EXAMPLES = {
    f"{page.stem}: {section.splitlines()[0]}": section
    for page in sorted((ROOT / "docs/reference/methods").glob("*.md"))
    for section in page.read_text(encoding="utf-8").split("\n## ")[1:]
    if "[[sector]]\n" in section
}
UNRELATED_BALANCE = "facility_id,year,snap,unit,I1\nA,2000,060314,t,1\n"


@pytest.fixture(scope="module")
def france_t():
    folder = ROOT / "examples" / "france"
    outcome = solvent_ledger(
        *("compile", folder / "balances.csv", "--statistics", folder / "statistics.csv"),
        *("--years", ",".join(map(str, YEARS)), "--format", "json"),
    )
    return {
        (sector["key"], inventory["year"]): sector["emissions_t"]
        for inventory in outcome.json()["years"]
        for sector in inventory["sectors"]
    }


def test_the_manual_has_an_example_of_every_method():
    assert set(re.findall(r'method = "(.+)"', "".join(EXAMPLES.values()))) == set(Method)


@pytest.mark.parametrize("title", EXAMPLES)
def test_an_example_gives_the_figure_that_the_manual_works_out(title, tmp_path):
    files = {"balances.csv": UNRELATED_BALANCE}
    for kind, text in re.findall(r"```(toml|csv)\n(.*?)```", EXAMPLES[title], re.DOTALL):
        table = "statistics.csv" if text.startswith("year,series") else "balances.csv"
        table = "own.csv" if text.startswith("id,") else table
        files["plan.toml" if kind == "toml" else table] = text
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    statistics = ("--statistics", tmp_path / "statistics.csv") if "statistics.csv" in files else ()
    own = ("--own-factors", tmp_path / "own.csv") if "own.csv" in files else ()
    outcome = solvent_ledger(
        *("compile", tmp_path / "balances.csv", "--plan", tmp_path / "plan.toml", *statistics),
        *("--year", 2019, "--format", "json", *own),
    )
    expected_t = float(re.search(r"\*\*([\d,.]+) t\*\*", EXAMPLES[title])[1].replace(",", ""))
    sector = outcome.json()["sectors"][-1]
    assert (sector["emissions_t"], sector["complete"]) == (expected_t, True)
    plan = read_plan(files["plan.toml"], "plan.toml")
    assert read_plan(write_plan(plan), "plan.toml") == plan


def test_france_passes_other_industrial_paint_through_for_2000(france_t):
    assert france_t["060108", 2000] == pytest.approx(84_822, abs=0.5)


@needs_shared
def test_frances_plastics_come_within_a_tonne_of_the_published(france_t):
    with (SHARED / "data" / "france" / "published_series.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if "060301" <= row["snap"] <= "060304"]
    assert len(rows) == 16
    for row in rows:
        assert france_t[row["snap"], int(row["year"])] == pytest.approx(
            int(row["emissions_t"]), abs=1
        )


def test_the_table_for_france_shows_what_the_command_gives_for_every_sector(france_t):
    page = (ROOT / "docs/reference/france.md").read_text(encoding="utf-8")
    shown = {
        (key, year): cell
        for key, rest in re.findall(r"^\| `(06\S+)`(.*)", page, re.MULTILINE)
        for year, cell in zip(YEARS, re.findall(r"(\S+) / ", rest), strict=True)
    }
    assert shown == {key: "NE" if t is None else f"{t:,.0f}" for key, t in france_t.items()}
