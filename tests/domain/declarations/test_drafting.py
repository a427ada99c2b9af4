import pytest

from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.sheets import ColumnKind, sheets
from app.domain.balance.worksheets.working import CellAddress
from app.domain.checks.context import CheckContext
from app.domain.declarations.drafting import DraftFigures, assess_draft
from app.domain.declarations.editing import Unread
from app.domain.declarations.entries import to_entries
from app.domain.messages import msg
from tests.support.builders import balance, kg
from tests.support.worksheets import PAINT, PLANT, worksheets

UNREAD = Unread("lots", msg("This is no number."))
NUMBER_CELLS = [
    CellAddress(sheet.name, 1, column.name)
    for sheet in sheets().values()
    for column in sheet.columns
    if column.kind is ColumnKind.NUMBER
]


def assessed(typed, *, unread=(), **figures):
    entries = to_entries(typed) | dict.fromkeys(unread, UNREAD)
    draft = DraftFigures(entries=entries, **figures)
    return assess_draft([draft], CheckContext(year=2019), reasons={})[0]


def codes(remarks):
    return [remark.finding.code for remark in remarks]


def test_an_unreadable_flow_leaves_the_results_unknown():
    draft = assessed(balance(I1=900), unread=["O6"])

    assert (draft.emissions_g, codes(draft.errors)) == (None, ["unreadable-entry"])


def test_an_unreadable_uncertainty_blocks_signing_but_hides_no_result():
    draft = assessed(balance(I1=900), unread=["I1_uncertainty_pct"])

    assert (draft.emissions_g, codes(draft.errors)) == (kg(900), ["unreadable-entry"])


def test_a_worked_flow_takes_the_place_of_the_typed_one_even_if_that_is_unreadable():
    draft = assessed(balance(O6=1_000), unread=["I1"], worksheets=worksheets(products=[PAINT]))

    assert (draft.emissions_g, draft.errors) == (kg(29_000), [])


@pytest.mark.parametrize("cell", NUMBER_CELLS, ids=lambda cell: cell.field)
def test_an_unreadable_cell_blocks_signing_and_never_counts_as_blank(cell):
    draft = assessed(balance(), worksheets=PLANT, unread_cells={cell: UNREAD})

    (found,) = (x.finding for x in draft.all_remarks() if x.finding.field == cell.field)
    assert (found.code, found.message.params["problem"]) == ("unreadable-entry", UNREAD.problem)
    assert draft.obstacle
    assert (draft.emissions_g is None) == bool(sheets()[cell.sheet].flows)


def test_an_unreadable_stock_is_not_compared_with_last_years():
    draft = assessed(
        balance(),
        worksheets=worksheets(products=[PAINT | {"closing_stock": 0}]),
        last_years_worksheets=worksheets(products=[PAINT | {"closing_stock": 5}]),
        unread_cells={CellAddress("products", 1, "opening_stock"): UNREAD},
    )

    assert codes(draft.all_remarks()) == ["unreadable-entry"]
    assert Flow.I1 not in draft.balances[0].balance.flows_g


def test_a_total_with_no_outputs_needs_a_reason():
    assert "outputs-missing" in codes(assessed(balance(I1=900, emissions=800)).unexplained)
