from decimal import Decimal

from app.domain.balance.balance import BalanceMethod, Mark, Route
from app.domain.balance.flows import Flow
from app.domain.declarations.editing import Unread
from app.domain.declarations.entries import decimal_entry, to_balance, to_entries
from app.domain.messages import msg
from tests.support.builders import balance


def test_every_field_of_a_balance_survives_as_entries():
    full = balance(
        I1="90000.001",
        O6=-5,
        emissions=0,
        installation="Line 1",
        method=BalanceMethod.DIRECT,
        marks={Flow.I1: Mark.MEASURED},
        uncertainties_pct={Flow.O6: Decimal("2.5")},
        ied_activity=8,
        ied_variant="contained",
        route=Route.TOTAL,
        existing=True,
        solids_g=7,
        production=Decimal("1E+6"),
        production_unit="m2",
    )

    assert to_balance(to_entries(full)) == full


def test_zero_has_an_entry_and_a_blank_has_none():
    entries = to_entries(balance(O1=0))

    assert entries["O1"] == "0"
    assert "O2" not in entries


def test_an_unreadable_entry_is_no_figure():
    assert to_balance({"I1": "5000", "O6": Unread("nine", msg("No."))}).flows_g == {Flow.I1: 5000}


def test_a_number_has_one_spelling():
    assert {decimal_entry(Decimal(text)) for text in ("500", "500.00", "5E+2")} == {"500"}
