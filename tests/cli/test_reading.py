"""What a command says of how it read a file, and the options that settle it."""

import re
import shlex

import pytest

from tests.support.command_line import solvent_ledger
from tests.support.file_cases import FILES, READ, STOPPED


def check(name, *options):
    return solvent_ledger("check", FILES / "balances" / name, "--format", "json", *options)


def emissions(outcome):
    return [balance["emissions_kg"] for balance in outcome.json()["balances"]]


@pytest.mark.parametrize("name", READ)
def test_a_file_that_is_understood_gives_its_figures(name):
    assert emissions(check(name)) == READ[name]


@pytest.mark.parametrize("name", STOPPED)
def test_a_refusal_prints_the_flags_that_settle_it(name):
    refused = check(name)
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert f'--ignore-column "{STOPPED[name]}"' in refused.stderr
    offered = shlex.split(" ".join(re.findall(r'--column "[^"]+"', refused.stderr)))
    assert check(name, *offered).exit_code != 2


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("o6-poids-brut.csv", ["--column", "o6 POIDS brut=O6"], 89_991),
        ("o6-poids-brut.csv", ["--ignore-column", "O6 poids brut"], 90_000),
        ("o6-euros.csv", ["--column", "O6 €=O6"], 89_991),
        ("o6-tonnen.csv", ["--column", "@F=O6 (t)"], 81_000),
    ],
)
def test_a_column_is_what_the_person_says(name, options, expected):
    assert emissions(check(name, *options)) == [expected]


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        (["--ignore-column", "O66"], "No file has the header"),
        (["--column", "O6=waste"], "has no column “waste”"),
        (["--column", "O6"], "Write --column HEADER=COLUMN"),
        (["--column", "O6=O8", "--ignore-column", "o6"], "two things"),
        (["--encoding", "rot13"], "is not an encoding"),
    ],
)
def test_an_option_that_cannot_be_followed_stops_the_command(options, problem):
    outcome = check("footnote.csv", *options)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert problem in outcome.stderr


def test_standard_error_says_how_each_column_was_read_and_what_was_left_out():
    assert "I1 Solvants achetés (t) as I1 (t)" in check("vertical-unit-after.csv").stderr
    assert "row 4: This looks like a total" in check("total-ensemble.csv").stderr
    assert (
        "(O5 (efficiency)): This column was ignored"
        in check("o5-efficiency-in-brackets.csv").stderr
    )
    assert "German law counts O1.2 as fugitive" in check("split-o1.csv").stderr
    assert len(emissions(check("total-ensemble.csv", "--keep-row", "4"))) == 3


def test_a_named_encoding_gives_the_right_letters(tmp_path):
    (tmp_path / "a.csv").write_bytes("facility_id;year;I1 (kg)\nŁódź;2019;5".encode("cp1250"))
    assert "add --encoding" in solvent_ledger("check", tmp_path / "a.csv").stderr
    assert "Łódź" in solvent_ledger("check", tmp_path / "a.csv", "--encoding", "cp1250").stdout


@pytest.mark.parametrize(
    "command", ["check", "compile", "import", "factors", "scenario wood-coating"]
)
def test_every_command_that_reads_a_table_takes_the_options(command):
    shown = solvent_ledger(*command.split(), "--help").stdout
    assert all(flag in shown for flag in ("--column", "--ignore-column", "--encoding"))


def test_a_csv_result_holds_nothing_that_a_terminal_would_obey():
    outcome = solvent_ledger("check", FILES / "balances/control-characters.csv", "--format", "csv")
    assert "31m" in outcome.stdout
    assert not {"\x9b", "\u202e"} & set(outcome.stdout + outcome.stderr)


def test_figures_that_were_not_read_are_named_beside_the_results(tmp_path):
    file = tmp_path / "b.csv"
    file.write_text(
        "facility_id,year,snap,unit,I1,Tare (kg),Turnover (EUR),Colour\nA,2019,060108,t,9,80,5,red"
    )
    outcome = solvent_ledger("check", file)
    assert outcome.exit_code == 0
    assert "no account of the figures under: Tare (kg)." in outcome.stdout


def test_a_part_of_the_year_is_named_beside_the_results_and_stops_nothing(tmp_path):
    file = tmp_path / "b.csv"
    file.write_text("facility_id,year,snap,unit,I1,Period\nA,2019,060108,t,4,Jan-Jun")
    text, data = solvent_ledger("check", file), solvent_ledger("check", file, "--format", "json")
    assert (text.exit_code, data.exit_code) == (0, 0)
    assert all("“Period” says “Jan-Jun” in row 2" in x for x in (text.stdout, data.stderr))
    assert "Jan-Jun" not in solvent_ledger("check", file, "--ignore-column", "Period").stdout
