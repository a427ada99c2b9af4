import csv
import io
import json

from tests.support.command_line import solvent_ledger
from tests.support.shared_data import CASES as FOLDER

CASES = str(FOLDER / "limits/balances.csv")


def checked(file):
    return json.loads(solvent_ledger("check", str(file), "--format", "json").stdout)["balances"]


def findings(balance):
    return {each["code"]: each for each in balance["findings"] if each["level"] == "warning"}


def test_each_case_gets_its_verdict():
    *wood, car, large = checked(CASES)

    for line in wood:
        [route] = line["limits"]
        assert (route["limit"], round(route["actual"], 1), route["met"]) == (20, 92.9, False)
        assert list(findings(line)) == ["limit-exceeded"]
    assert (car["limits"], car["verdict"]) == ([], "not-judged")
    assert "type. Emissions are 281.25 g/m²" in findings(car)["limit-not-judged"]["message"]
    assert (large["limits"][0]["met"], large["bat_levels"][0]["met"]) == (True, False)
    assert list(findings(large)) == ["bat-level-exceeded"]


def test_every_format_gives_the_same_verdicts():
    rows = csv.DictReader(io.StringIO(solvent_ledger("check", CASES, "--format", "csv").stdout))
    assert [row["verdict"] for row in rows] == [each["verdict"] for each in checked(CASES)]
    text = solvent_ledger("check", CASES).stdout
    assert text.count("Fugitive limit not met: 92.86 %, against 20 %") == 3
    assert "BAT level: Fugitive limit not met: 15 %, against 10 %" in text


def test_a_file_gives_the_vehicles_and_says_that_a_plant_is_large(tmp_path):
    file = tmp_path / "balances.csv"
    file.write_text(
        "facility_id,year,snap,ied_activity,ied_variant,unit,I1,O1,production,production_unit,"
        "vehicles,large_plant\n"
        "CARS,2019,060101,6,cars-over-5000,t,470,,10000000,m2,120000,\n"
        "WOOD,2025,060107,10,,t,100,85,,,,yes\n"
    )
    cars, wood = checked(file)
    assert (cars["limits"][0]["limit"], cars["verdict"]) == (48.6, "met")
    assert list(findings(wood)) == ["bat-level-exceeded"]

    file.write_text(file.read_text().replace("120000", "120.5"))
    refused = solvent_ledger("check", str(file))
    assert refused.exit_code == 2
    assert "whole number" in refused.stderr


def test_the_text_says_once_that_balances_with_no_item_went_unjudged(tmp_path):
    file = tmp_path / "balances.csv"
    judged = "facility_id,year,snap,ied_activity,unit,I1,O1,O6\nA,2025,060107,10,t,40,30,4\n"
    file.write_text(judged)
    assert "ied_activity is blank" not in solvent_ledger("check", str(file)).stdout

    file.write_text(judged + "B,2025,060107,,t,40,3,4\nC,2025,060107,,t,41,3,4\n")
    result = solvent_ledger("check", str(file))
    assert result.stdout.count("not judged for 2 balances, as their ied_activity is blank") == 1
    assert "0 errors, 0 warnings" in result.stderr
