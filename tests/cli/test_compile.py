import csv
import io

import openpyxl
import pytest

from tests.support.command_line import solvent_ledger
from tests.support.shared_data import CASES, SHARED, needs_shared

STATISTICS = ("--statistics", CASES / "country_statistics.csv")
COUNTRY = ("compile", CASES / "country.csv", *STATISTICS, "--year", 2019)


def sectors_of(outcome):
    return {sector["key"]: sector for sector in outcome.json()["sectors"]}


def written(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    return tmp_path / name


def test_the_worked_example_gives_the_documented_json():
    outcome = solvent_ledger(*COUNTRY, "--format", "json")
    sectors = sectors_of(outcome)
    expected = {
        "snap": "060108",
        "subsector": None,
        "nfr": "2D3d",
        "method": "remaining-share",
        "notation": None,
        "complete": True,
        "facilities": 3,
        "activity_t": 500,
        "reported_input_t": 150,
        "reported_emissions_t": 99,
        "reduction_factor": 0.14,
        "remaining_input_t": 350,
        "remaining_emissions_t": 301,
        "emissions_t": 400,
        "emission_factor_g_per_t": 800_000,
        "warnings": [],
    }
    assert {key: sectors["060108"][key] for key in expected} == expected
    assert (sectors["060101"]["emissions_t"], sectors["060105"]["emissions_t"]) == (180, 10)
    coating = outcome.json()["categories"][1]
    assert (coating["nfr"], coating["emissions_t"], coating["complete"]) == ("2D3d", 590, False)
    assert (outcome.exit_code, outcome.json()["left_out"]) == (0, [])


def test_the_text_shows_totals_what_is_missing_and_the_working():
    text = " ".join(solvent_ledger(*COUNTRY, "--working").stdout.split())
    assert "060101 Vehicle manufacture facility-sum 1 180.0 not stated" in text
    assert "2D3f Dry cleaning NE" in text
    assert "have no car_repair_solvent" in text
    assert "= Remaining emissions 301 t" in text


@pytest.mark.parametrize(
    ("table", "column", "name", "expected_t"),
    [
        ("sectors", "snap", "060108", "400"),
        ("categories", "nfr", "total", "590"),
        ("tidy", "nfr", "2D3f", ""),
    ],
)
def test_each_csv_table_has_its_figures_and_a_blank_for_unknown(table, column, name, expected_t):
    outcome = solvent_ledger(*COUNTRY, "--format", "csv", "--table", table)
    rows = {row[column]: row for row in csv.DictReader(io.StringIO(outcome.stdout))}
    assert rows[name]["emissions_t"] == expected_t


def test_the_workbook_keeps_codes_and_peoples_words_as_text(tmp_path):
    balances = written(tmp_path, "b.csv", "facility_id,year,unit,emissions\n=1+1,2019,t,5\n")
    target = tmp_path / "out.xlsx"
    solvent_ledger("compile", balances, "--year", 2019, "--format", "xlsx", "--output", target)
    workbook = openpyxl.load_workbook(target)
    facility = workbook["left-out"]["B2"]
    assert (facility.value, facility.data_type) == ("=1+1", "s")
    assert workbook["sectors"]["C2"].value == "060408"


def test_with_no_format_the_name_of_the_output_chooses_it(tmp_path):
    solvent_ledger(*COUNTRY, "--output", tmp_path / "out.XLSX")
    solvent_ledger(*COUNTRY, "--output", tmp_path / "out.csv", "--format", "json")
    assert "sectors" in openpyxl.load_workbook(tmp_path / "out.XLSX").sheetnames
    assert (tmp_path / "out.csv").read_text().startswith("{")


def test_annex_i_takes_an_incomplete_category_only_when_allowed():
    def figures(*options):
        outcome = solvent_ledger(*COUNTRY, "--format", "annex-i", *options)
        sheet = openpyxl.load_workbook(io.BytesIO(outcome.output))["2019"]
        return [cell for row in sheet.iter_rows(values_only=True) for cell in row]

    assert 0.59 not in figures()
    assert 0.59 in figures("--allow-incomplete")


def test_a_missing_site_is_carried_forward_on_request(tmp_path):
    text = "facility_id,year,snap,unit,I1\nA,2018,060101,t,10\nB,2019,060101,t,5\n"
    call = ("compile", written(tmp_path, "b.csv", text), "--year", 2019, "--format", "json")
    for options, expected in [((), (5, False)), (("--carry-site", "A"), (15, True))]:
        cars = sectors_of(solvent_ledger(*call, *options))["060101"]
        assert (cars["emissions_t"], cars["complete"]) == expected
    assert "Z is not a missing site" in solvent_ledger(*call, "--carry-site", "Z").stderr


def test_an_agencys_factor_estimates_a_sector_that_the_library_cannot(tmp_path):
    factors = (
        "id,technology,snap,value,unit,first_year,last_year,source\n"
        "dry,Dry cleaning,060202,0.3,kg/person,2010,,Invented\n"
    )
    plan = (
        '[[sector]]\nnfr = "2D3f"\nmethod = "activity-factor"\n'
        'activity = { series = "population", factor = "dry" }'
    )
    people = "year,series,value,unit,source\n2018,population,2000,persons,Invented\n"
    outcome = solvent_ledger(
        *COUNTRY,
        *("--own-factors", written(tmp_path, "f.csv", factors)),
        *("--plan", written(tmp_path, "p.toml", plan)),
        *("--statistics", written(tmp_path, "s.csv", people)),
        *("--fill", "carry", "--format", "json"),
    )
    assert sectors_of(outcome)["2D3f"]["emissions_t"] == 0.6


def test_a_series_that_nothing_reads_is_pointed_out(tmp_path):
    text = "year,series,value,unit\n2019,pvc_sale,5,t\n2019,pvc_sales_imports,5,t\n"
    outcome = solvent_ledger(*COUNTRY, "--statistics", written(tmp_path, "s.csv", text))
    assert "does not use the series pvc_sale." in outcome.stderr


def test_a_balance_with_an_error_stops_the_run_and_writes_nothing(tmp_path):
    balances = written(tmp_path, "b.csv", "facility_id,year,snap,unit,I1,O6\nA,2019,060101,t,1,5\n")
    outcome = solvent_ledger("compile", balances, "--year", 2019, "--output", tmp_path / "out")
    assert (outcome.exit_code, (tmp_path / "out").exists()) == (1, False)
    assert "row 2" in outcome.stderr
    assert "outputs-exceed-input" in outcome.stderr


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ((), "Give either --year"),
        (("--years", "2019-2015"), "is not a year"),
        (("--year", 19), "is not a year"),
        (("--year", 2019, "--plan", "spain"), "no plan called “spain”"),
        (("--year", 2019, "--plan", "spain.toml"), "No such file"),
        (("--year", 2019, "--template", "a.xlsx"), "goes with --format annex-i"),
        (("--year", 2019, "--output", CASES / "absent" / "out.txt"), "cannot be written"),
    ],
)
def test_a_call_that_cannot_be_understood_says_why(options, words):
    outcome = solvent_ledger("compile", CASES / "country.csv", *options)
    assert (outcome.exit_code, outcome.output) == (2, b"")
    assert words in outcome.stderr


def test_an_input_is_never_overwritten(tmp_path):
    text = (CASES / "country.csv").read_text()
    balances = written(tmp_path, "b.csv", text)
    outcome = solvent_ledger("compile", balances, "--year", 2019, "--output", balances)
    assert (outcome.exit_code, balances.read_text()) == (2, text)


@needs_shared
def test_frances_totals_give_its_factor_for_cars_and_its_activity_for_other_paint():
    france = SHARED / "data" / "france"
    outcome = solvent_ledger(
        *("compile", france / "bottom_up_totals.csv", "--statistics", france / "statistics.csv"),
        *("--year", 2019, "--format", "json"),
    )
    cars, other = (sectors_of(outcome)[key] for key in ("060101", "060108"))
    assert cars["emission_factor_g_per_t"] == pytest.approx(595_626, rel=0.001)
    assert (other["activity_t"], other["emissions_t"]) == (32_054, 32_054)
    assert [warning["code"] for warning in other["warnings"]] == ["no-reduction-factor"]
