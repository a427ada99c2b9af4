import csv
import io
import subprocess
import sys

import pytest

from tests.support.command_line import solvent_ledger
from tests.support.shared_data import CASES, ROOT

AS_SAVED = CASES / "as-saved"


def balances(*arguments):
    return solvent_ledger("check", *arguments, "--format", "json").json()["balances"]


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "plan.csv").write_text(text, encoding="utf-8")
        return tmp_path / "plan.csv"

    return write


@pytest.mark.parametrize("output_format", ["json", "csv"])
def test_the_cases_give_the_answers_beside_them(output_format):
    outcome = solvent_ledger("check", CASES / "balances.csv", "--format", output_format)
    as_json = output_format == "json"
    rows = outcome.json()["balances"] if as_json else csv.DictReader(io.StringIO(outcome.stdout))
    answers = csv.DictReader((CASES / "balances_expected.csv").read_text().splitlines())
    assert outcome.exit_code == 0
    for row, answer in zip(rows, answers, strict=True):
        assert row["facility_id"] == answer.pop("facility_id")
        for key, expected in answer.items():
            if expected:
                assert float(row[key]) == pytest.approx(float(expected), abs=1e-6)
            else:
                assert row[key] == (None if as_json else "")


@pytest.mark.parametrize("name", ["french-excel", "zero-for-letter-o", "years-across"])
def test_a_file_as_saved_gives_the_clean_files_result(name):
    read = balances(AS_SAVED / f"{name}.csv")
    assert read == balances(AS_SAVED / "clean.csv")
    assert [row["emissions_kg"] for row in read] == [50650.25, 50000]


def test_an_ambiguous_file_is_refused_with_the_way_to_settle_it():
    outcome = solvent_ledger("check", AS_SAVED / "ambiguous.csv")
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert "row 2, column E (I1): “88,400” could be 88.4 or 88400" in outcome.stderr
    assert "--decimal-mark comma" in outcome.stderr
    assert balances(AS_SAVED / "ambiguous.csv", "--decimal-mark", "comma")[0]["input_kg"] == 88400


def test_a_file_without_a_unit_needs_the_option(file):
    path = file("facility_id,year,snap,I1\nA,2019,060108,2")
    outcome = solvent_ledger("check", path)
    assert outcome.exit_code == 2
    assert "--unit kg" in outcome.stderr
    assert balances(path, "--unit", "t")[0]["input_kg"] == 2000


def test_errors_exit_1_and_every_row_is_still_printed_as_plain_text(file):
    path = file("facility_id,year,snap,I1 (kg),colour\n[red]A,2019,060108,-2,x\nB,2019,060108,1,y")
    outcome = solvent_ledger("check", path)
    assert outcome.exit_code == 1
    assert "\n[red]A " in outcome.stdout
    assert "\nB " in outcome.stdout
    assert "error negative-quantity, row 2, column D" in outcome.stdout
    assert outcome.stderr.count("colour") == 1


def test_limits_and_the_files_own_history_are_reported(file):
    path = file(
        "facility_id,year,snap,ied_activity,unit,I1,O1,O5,O6\n"
        "A,2019,060108,8,t,90,20,30,10\nA,2018,060108,8,t,90,20,51,10"
    )
    latest = balances(path)[0]
    fugitive = {"route": "fugitive", "limit": 20, "actual": 100 / 3, "unit": "%", "met": False}
    assert fugitive in latest["limits"]
    impacts = {finding["code"]: finding["impact_kg"] for finding in latest["findings"]}
    assert impacts["trend-emissions"] == 21_000
    assert "Fugitive limit not met: 33.33 %, against 20 %" in solvent_ledger("check", path).stdout


def test_a_missing_file_exits_2_with_its_name(tmp_path):
    outcome = solvent_ledger("check", tmp_path / "absent.csv")
    assert outcome.exit_code == 2
    assert "absent.csv: No such file" in outcome.stderr


def test_check_loads_no_database_web_or_workbook_library():
    libraries = "{'sqlalchemy', 'fastapi', 'openpyxl', 'pydantic'}"
    script = f"import sys, app.cli.check; print({libraries} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).strip() == b"set()"
