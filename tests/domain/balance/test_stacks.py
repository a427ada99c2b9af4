"""Stacks as a laboratory reports them, and the data sheets that replace last year's."""

from decimal import Decimal
from pathlib import Path

import pytest
from stdnum import casrn

from app.domain.balance.carry_over import carry_over
from app.domain.balance.findings import Level
from app.domain.balance.worksheets.runs import split_run
from app.domain.balance.worksheets.sheets import sheets
from app.domain.balance.worksheets.stack_readings import stack_readings
from app.domain.balance.worksheets.work import work_out
from app.domain.declarations.draft_sheets import DraftSheet
from app.domain.declarations.incoming_rows import Arrival, bring_rows, with_typed_runs_apart
from app.domain.reference.loader import read_rows
from app.domain.reference.solvents import find_solvent, solvents
from app.formats.filings.worksheets import read_worksheet
from tests.support.builders import balance
from tests.support.worksheets import OXIDISER, PAINT, STACK, TOLUENE, worksheets

CASES = Path(__file__).parents[2] / "cases" / "plant-records"
MIX = [
    {"name": "xylene", "share_pct": 60},
    {"name": "n-butyl acetate", "share_pct": 30},
    {"name": "MEK", "share_pct": 10},
]
RATED = {"name": "Oxidiser", "efficiency_pct": 98}


def brought(stored, name, file, arrival=Arrival.ADD):
    sheet = sheets()[name]
    rows = read_worksheet(sheet, (CASES / file).read_bytes(), file).rows
    incoming = {f"n{n}": row for n, row in enumerate(rows)}
    arrived = bring_rows(DraftSheet.of(sheet, stored, None), incoming, arrival)
    return sheet.with_rows(stored, arrived.sheet.rows.values()), arrived


def kilograms(rows, flow, **typed):
    return work_out(balance(**typed), rows).flows[flow].grams / 1000


def codes(rows, **typed):
    return [(x.code, x.level) for x in work_out(balance(**typed), rows).findings]


def test_three_runs_of_one_stack_are_averaged():
    rows, _ = brought(worksheets(mix=MIX), "stacks", "three-runs.tsv")
    # (48 × 30,000 + 55 × 31,000 + 62 × 29,500) / 3 × 3,500 h = 5,803 kg C, at 79.58 % carbon
    assert round(kilograms(rows, "O1")) == 7_292
    assert codes(rows) == []
    [stack] = stack_readings(rows)
    assert (stack.name, stack.run_count, stack.carbon_mg_nm3) == ("Booth 1", 3, (48, 55, 62))


def test_next_years_runs_fill_in_the_one_row_that_was_carried():
    last_year, _ = brought(worksheets(mix=MIX), "stacks", "three-runs.tsv")
    carried = carry_over(last_year)
    assert len(carried.stacks) == 1
    assert brought(carried, "stacks", "three-runs.tsv", Arrival.COMPLETE)[0] == last_year


def test_runs_that_were_stored_as_stacks_keep_their_figure_and_are_questioned():
    rows = worksheets(stacks=[STACK | {"name": f"Booth run {n}"} for n in (1, 2)])
    assert kilograms(rows, "O1") == 800
    assert codes(rows) == [("stack-runs", Level.WARNING)]
    typed = {"r1-name": "Booth run 1", "n1-name": "Oven run 3"}
    cells = with_typed_runs_apart(DraftSheet.of(sheets()["stacks"], rows, None), typed)
    assert cells == {"r1-name": "Booth run 1", "n1-name": "Oven", "n1-run": "run 3"}


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Booth 1 (Test 2)", "Booth 1"),
        ("Cabine 2 - essai n°3", "Cabine 2"),
        ("Run 1: Oven", "Oven"),
        ("Oven 14/03/2025", "Oven"),
        ("Booth 2", "Booth 2"),
        ("Test bench 2", "Test bench 2"),
        ("Overrun 2", "Overrun 2"),
    ],
)
def test_a_run_is_told_from_a_stacks_own_number(text, name):
    assert split_run(text)[0] == name


def test_one_run_gives_the_hours_and_the_laboratorys_mean_is_not_a_run():
    second = STACK | {"run": "2", "concentration_mg_nm3": 40, "hours": None}
    mean = STACK | {"run": "Mean", "concentration_mg_nm3": 31}
    assert kilograms(worksheets(stacks=[STACK | {"run": "1"}, second, mean]), "O1") == 600


def test_runs_with_different_hours_are_not_averaged():
    worked = work_out(balance(), worksheets(stacks=[STACK, STACK | {"hours": 500}]))
    assert [x.field for x in worked.findings] == ["stacks-2-hours"]
    assert worked.flows["O1"].grams is None


def test_a_reading_in_solvent_is_known_as_carbon_only_with_a_mix():
    assert stack_readings(worksheets(stacks=[STACK]))[0].carbon_mg_nm3 == ()
    [carbon] = stack_readings(worksheets(stacks=[STACK], mix=[TOLUENE]))[0].carbon_mg_nm3
    assert round(carbon, 2) == Decimal("18.25")


def test_with_no_stack_a_treatment_units_outlet_is_the_reading():
    [outlet] = stack_readings(worksheets(abatement=[RATED, OXIDISER]))
    assert (outlet.sheet, outlet.row, outlet.solvent_mg_nm3) == ("abatement", 2, (20,))
    assert outlet.grams == 400_000


def test_solvents_are_known_as_data_sheets_name_them():
    rows, _ = brought(worksheets(), "mix", "solvent-names.tsv")
    [mix] = work_out(balance(), rows).mixes
    # 0.6 × 0.9051 + 0.1 × (0.5453 + 0.8994 + 0.8563 + 0.6482)
    assert round(mix.carbon_fraction, 3) == Decimal("0.838")


@pytest.mark.parametrize(
    ("cells", "fraction"),
    [
        ({"name": "108-88-3"}, "0.9125"),
        ({"name": "Toluene (CAS 108-88-3)"}, "0.9125"),
        ({"name": "Thinner", "cas": "67-64-1"}, "0.6204"),
        ({"name": "Thinner", "carbon_fraction": 0.7}, "0.7"),
    ],
)
def test_a_solvent_is_known_by_number_or_by_its_carbon_fraction(cells, fraction):
    [mix] = work_out(balance(), worksheets(mix=[TOLUENE | cells])).mixes
    assert round(mix.carbon_fraction, 4) == Decimal(fraction)


def test_a_name_and_a_number_that_disagree_give_no_solvent():
    assert find_solvent("Toluene (67-64-1)") is None
    assert codes(worksheets(mix=[TOLUENE | {"cas": "67-64-1"}]))[0][1] is Level.ERROR


def test_each_cas_number_is_valid_and_each_spelling_names_one_solvent():
    numbers = [each for row in read_rows("solvents.csv") for each in row["cas"].split("|")]
    assert [each for each in numbers if not casrn.is_valid(each)] == []
    spellings = [key for solvent in solvents() for key in solvent.spellings]
    assert len(spellings) == len(set(spellings))


def test_only_the_share_of_o1_that_passed_through_a_unit_is_scaled_up():
    rows = worksheets(abatement=[RATED | {"share_pct": 20, "bypass_hours": 0}])
    assert kilograms(rows, "O5", O1=500) == 4_900  # 100 kg × 98 / 2
    assert codes(rows, O1=500) == []
    assert codes(worksheets(abatement=[RATED]), O1=500) == [("treatment-assumed", Level.NOTE)]


def test_a_typed_o1_holds_what_went_untreated():
    # 10 kg an hour: 400 kg slip through in 2,000 h, and 1,000 kg go by in 100 h.
    unit = RATED | {"share_pct": 100, "hours": 2_000, "bypass_hours": 100}
    assert kilograms(worksheets(abatement=[unit]), "O5", O1=1_400) == 19_600


def test_two_units_may_share_a_stack():
    units = [RATED | {"share_pct": 25}, {"name": "Filter", "efficiency_pct": 50, "share_pct": 75}]
    assert kilograms(worksheets(stacks=[STACK], abatement=units), "O5") == 4_900 + 300


def test_a_new_data_sheet_replaces_last_years_content():
    topcoat = {"name": "Polyurethane topcoat", "unit": "kg", "opening_stock": 2_558}
    stored = worksheets(products=[topcoat | {"solvent_pct": 55}])
    rows, arrived = brought(stored, "products", "new-data-sheet.tsv", Arrival.COMPLETE)
    assert kilograms(rows, "I1") == 6_907.488  # 20,558 kg ÷ 1.25 kg/L × 420 g/L
    assert len(arrived.replaced_contents) == 1


def test_two_contents_that_disagree_raise_a_warning():
    both = PAINT | {"solvent_g_l": 420, "density_kg_l": 1.25}
    assert codes(worksheets(products=[both])) == [("contents-disagree", Level.WARNING)]
    assert codes(worksheets(products=[both | {"solvent_pct": 34}])) == []


@pytest.mark.parametrize(
    ("name", "run", "is_asked"),
    [
        ("RTO inlet", "", True),
        ("Amont oxydateur", "", True),
        ("RTO", "Entrée", True),
        ("RTO", "NOx", True),
        ("RTO", "Field blank", True),
        ("RTO outlet", "TOC 1", False),
        ("Entrée du four", "", False),
        ("RTO inlet bypass", "", False),
    ],
)
def test_a_row_that_is_named_as_another_gas_is_questioned(name, run, is_asked):
    rows = worksheets(stacks=[STACK | {"name": name, "run": run}])
    assert codes(rows) == [("stack-other-gas", Level.WARNING)] * is_asked
