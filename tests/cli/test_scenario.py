import csv
import re
from pathlib import Path

import pytest

from tests.support.command_line import solvent_ledger

MANUAL = Path(__file__).parents[2] / "docs" / "reference" / "scenario.md"
HEADERS = "year,installation,area_million_m2,low_solids_spray,high_solids_efficient\n"


def wood_coating(*arguments):
    return solvent_ledger("scenario", "wood-coating", *arguments)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text(re.search(r"```csv\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1])
    return path


def test_without_a_file_the_french_scenario_runs():
    first, *others = wood_coating("--format", "json").json()["years"]
    assert (first["year"], len(others)) == (2000, 4)
    assert first["emissions_t"] == pytest.approx(16_826, rel=0.002)
    assert round(first["cost_keur"], -3) == -91_000


def test_the_manuals_example_gives_the_same_figures_in_each_format(file):
    [row] = csv.DictReader(wood_coating(file, "--format", "csv").stdout.splitlines())
    assert (row["emissions_t"], row["cost_keur"]) == ("1440", "-4489.2")
    assert "2020 10.0 1,440 144.0 −4,489" in " ".join(wood_coating(file).stdout.split())


@pytest.mark.parametrize("name", ["france.csv", "france.xlsx"])
def test_the_saved_french_inputs_give_the_french_result(tmp_path, name):
    assert wood_coating("--save-inputs", tmp_path / name).exit_code == 0
    assert wood_coating(tmp_path / name).stdout == wood_coating().stdout


def test_saving_the_inputs_never_replaces_a_file(file):
    before = file.read_bytes()
    assert wood_coating("--save-inputs", file).exit_code == 2
    assert file.read_bytes() == before


def test_a_comparison_has_no_difference_for_a_year_that_one_scenario_lacks(file):
    years = wood_coating(file, "--baseline", "france", "--format", "json").json()["years"]
    assert years[0]["emissions_change_t"] is None
    assert years[-1]["emissions_change_t"] == pytest.approx(1_440 - 13_631, rel=0.002)


def test_the_measures_come_with_their_standing():
    measures = wood_coating("--measures", "--format", "json").json()["measures"]
    assert len(measures) == 40
    assert (measures[-1]["target_g_per_m2"], measures[-1]["meets_scheme"]) == (72, True)


def test_a_misspelt_header_is_named_beside_the_rates_that_fall_short(file):
    file.write_text(HEADERS.replace("efficient", "eficient") + "2020,03,10,40,60\n")
    outcome = wood_coating(file)
    assert (outcome.exit_code, outcome.stdout) == (1, "")
    assert "high_solids_eficient" in outcome.stderr
    assert "row 2: Installation 03 in 2020: The rates add up to 40 %" in outcome.stderr


def test_a_file_that_cannot_be_understood_names_each_cell(file):
    file.write_text(HEADERS + "2020,03,ten,40,60\n2025,03,10,#REF!,60\n")
    outcome = wood_coating(file)
    assert outcome.exit_code == 2
    assert "row 2, column C" in outcome.stderr
    assert "row 3, column D" in outcome.stderr


def test_a_missing_file_is_named(tmp_path):
    outcome = wood_coating(tmp_path / "absent.csv")
    assert outcome.exit_code == 2
    assert "absent.csv" in outcome.stderr


def test_own_assumptions_are_applied_and_their_working_is_told(file):
    own = ["--paint", 336, "--interest", 0, "--lifetime", 8, "--price", "high_solids=10"]
    outcome = wood_coating(file, *own, "--format", "json")
    [year] = outcome.json()["years"]
    # 0.4 × 360 + 0.6 × 40 g/m². Then 1.2 × (96.8 / 8 / 0.3 + 402.4 − 1,130.4) k€.
    assert (year["area_million_m2"], year["cost_keur"]) == (2, -825.2)
    assert year["eu25_factor_g_per_m2"] == 95.4
    assert "336 t of paint at 168 g/m² coat 2 million m²" in outcome.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        ["--paint", "20,000"],
        ["--price", "high_solids"],
        ["--base-year", 2000],
        ["--added-value", "1995=1", "--added-value", "1995=2"],
    ],
)
def test_an_assumption_that_cannot_be_read_is_refused(arguments):
    assert wood_coating(*arguments).exit_code == 2
