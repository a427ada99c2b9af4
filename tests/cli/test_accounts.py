import io

import pytest

from tests.support.command_line import solvent_ledger
from tests.support.signing_in import TWICE, enrol, sign_in
from tests.support.world import SITE

pytestmark = pytest.mark.once


def accounts(line):
    return solvent_ledger("accounts", *line.split())


def test_the_first_admin_is_made_on_an_empty_database(visitor, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("le café du matin\r\n".encode())))
    made = accounts("create first@example.org --name First --role admin --password-stdin")
    assert made.exit_code == 0
    same = "le cafe\N{COMBINING ACUTE ACCENT} du matin"
    page = sign_in(visitor(), "first@example.org", same, path="/admin/accounts")
    assert page.texts("tbody a") == ["First"]
    assert "last administrator" in accounts("deactivate first@example.org").stderr


def test_an_invited_operator_reaches_their_site_and_can_be_reset(world, visitor, database):
    made = accounts(f"create new@example.org --name New --role operator --site {SITE} --invite")
    assert accounts("list new").stdout.splitlines()[1:] == [
        "new@example.org\tNew\toperator\tinvited\toff"
    ]
    assert "Paint shop" in visitor().get(made.stdout.strip()).submit("Save", TWICE).text
    enrol(database, world.operator)
    assert accounts("reset-two-step operator@example.org").exit_code == 0
    link = accounts("reset-link operator@example.org").stdout.strip()
    assert visitor().get(link).submit("Save", TWICE).path == "/sites"
    accounts("deactivate operator@example.org")
    assert "Reactivate it first" in accounts("reset-link operator@example.org").stderr


def test_a_wrong_call_names_its_cause_and_creates_nothing(world):
    for options, cause in {
        "--role operator --site 999 --invite": "no site 999",
        "--role inspector --area W --invite": "no area with the code W",
        "--role agency --area N --invite": "need --role inspector",
        "--role agency": "--password-stdin or --invite",
    }.items():
        refused = accounts(f"create new@example.org --name New {options}")
        assert (refused.exit_code, cause in refused.stderr) == (2, True)
    assert "new@" not in accounts("list").stdout
