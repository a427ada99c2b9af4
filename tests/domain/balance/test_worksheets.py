from dataclasses import fields
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from app.domain.balance.balance import Mark
from app.domain.balance.carry_over import carry_over, carry_over_balance
from app.domain.balance.findings import Level
from app.domain.balance.flows import Flow
from app.domain.balance.results import compute_results
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.balance.worksheets.sheets import sheets
from app.domain.balance.worksheets.work import Worked, work_out
from app.domain.balance.worksheets.working import CellAddress
from tests.support.builders import balance, kg
from tests.support.messages import said
from tests.support.worksheets import (
    OXIDISER,
    PAINT,
    PERC,
    PLANT,
    PRIMER,
    SLUDGE,
    SPENT,
    STACK,
    STOCKED_PAINT,
    THINNER,
    TOLUENE,
    worksheets,
)

RATED = {"name": "Oxidiser", "efficiency_pct": 98}
CARBON_STACK = STACK | {"reading": "carbon"}


def work(**rows):
    return work_out(balance(), worksheets(**rows))


def test_a_plant_with_products_an_oxidiser_and_shipments_reaches_its_e_and_f():
    worked = work_out(balance(), PLANT)
    # I1 = 30,000 + 8,700 + 2,600. O1 = 400 + 510 of bypass.
    expected = balance(I1=41_300, O1=910, O5=20_000, O6=2_000, O8=2_700)
    results = compute_results(worked.balance)
    assert (worked.balance.flows_g, worked.findings) == (expected.flows_g, ())
    assert (results.emissions_g, results.fugitive_g) == (kg(16_600), kg(15_690))


def test_each_row_and_each_total_shows_its_working():
    flows = work_out(balance(), PLANT).flows
    assert [said(line.working) for line in flows[Flow.I1].lines + flows[Flow.O1].lines] == [
        "(60,000 + 5,000 − 4,000 − 1,000) kg × 50 % = 30,000 kg",
        "10,000 L × 870 g/L = 8,700 kg",
        "5,000 L × 1.3 kg/L × 40 % = 2,600 kg",
        "20 mg/Nm³ × 10,000 Nm³/h × 2,000 h = 400 kg",
        "Bypass: 1,020 mg/Nm³ × 10,000 Nm³/h × 50 h = 510 kg",
    ]
    assert said(flows[Flow.I1].working) == "I1 is 41,300 kg, the sum of 3 rows."


def test_a_worked_flow_replaces_the_typed_one_and_leaves_the_others():
    typed = balance(I1=1, O6=5, O7=6, marks={Flow.O6: Mark.MEASURED})
    worked = work_out(typed, worksheets(products=[PAINT, {}], shipments=[SLUDGE])).balance
    assert worked.flows_g == balance(I1=30_000, O6=2_000, O7=6).flows_g
    assert worked.marks == {Flow.I1: Mark.CALCULATED, Flow.O6: Mark.MEASURED}


def test_a_mass_with_a_content_by_volume_goes_through_the_density():
    row = THINNER | {"unit": "t", "purchased": 1, "density_kg_l": 1.25, "solvent_g_l": 500}
    assert work(products=[row]).flows[Flow.I1].grams == kg(400)


def test_zero_is_a_figure():
    assert work(products=[PAINT | {"purchased": 0}]).balance.flows_g == {Flow.I1: 0}


def test_a_carbon_reading_is_divided_by_the_mixs_carbon_fraction_and_response():
    mix = [TOLUENE | {"share_pct": 60}, {"name": "ethanol", "share_pct": 40, "response": 0.7}]
    # 400 kg C / (0.6 × 0.9125 + 0.4 × 0.5214 × 0.7)
    grams = work(stacks=[CARBON_STACK], mix=mix).flows[Flow.O1].grams
    assert grams == pytest.approx(kg(576.79), rel=1e-4)


def test_a_stack_with_its_own_mix_does_not_use_the_general_one():
    mix = [TOLUENE, {"name": "Other", "formula": "CH4O", "share_pct": 100, "source": "oven "}]
    lines = work(stacks=[CARBON_STACK, CARBON_STACK | {"name": "Oven"}], mix=mix).flows["O1"].lines
    assert [line.grams / kg(400) for line in lines] == pytest.approx([1.096, 2.668], abs=1e-3)


def test_an_efficiency_applies_to_its_own_stack_and_bypass_is_untreated():
    stacks = [STACK, STACK | {"name": "Booth", "concentration_mg_nm3": 100}]
    worked = work(stacks=stacks, abatement=[RATED | {"stack": "chimney", "bypass_hours": 100}])
    # 400 kg left after 98 %: 20,000 kg went in over 2,000 h, and 1,000 kg in 100 h.
    assert worked.balance.flows_g == balance(O1=400 + 2_000 + 1_000, O5=19_600).flows_g


def test_without_stacks_an_efficiency_applies_to_the_typed_o1():
    worked = work_out(balance(O1=500), worksheets(abatement=[RATED]))
    assert worked.balance.flows_g == balance(O1=500, O5=24_500).flows_g


@pytest.mark.parametrize(
    ("rows", "field", "unknown"),
    [
        ({"products": [THINNER, {}, PAINT | {"purchased": None}]}, "products-3-purchased", "I1"),
        ({"products": [PAINT | {"unit": None}]}, "products-1-unit", "I1"),
        ({"products": [PAINT | {"solvent_pct": None}]}, "products-1-solvent_pct", "I1"),
        ({"products": [PAINT | {"solvent_pct": 100.1}]}, "products-1-solvent_pct", "I1"),
        ({"products": [PAINT | {"purchased": -1}]}, "products-1-purchased", "I1"),
        ({"products": [PAINT | {"opening_stock": 5}]}, "products-1-closing_stock", "I1"),
        (
            {"products": [STOCKED_PAINT | {"purchased": 0, "returned": 1_001}]},
            "products-1-closing_stock",
            "I1",
        ),
        ({"products": [PRIMER | {"density_kg_l": None}]}, "products-1-density_kg_l", "I1"),
        ({"products": [PRIMER | {"density_kg_l": 1_300}]}, "products-1-density_kg_l", "I1"),
        ({"products": [PRIMER | {"density_kg_l": 0}]}, "products-1-density_kg_l", "I1"),
        ({"products": [THINNER | {"density_kg_l": 0.8}]}, "products-1-solvent_g_l", "I1"),
        ({"products": [PAINT | {"unit": "t", "purchased": 10**10}]}, "products-1-unit", "I1"),
        ({"stacks": [STACK | {"reading": None}]}, "stacks-1-reading", "O1"),
        ({"stacks": [CARBON_STACK]}, "stacks-1-reading", "O1"),
        ({"stacks": [STACK | {"hours": 8_785}]}, "stacks-1-hours", "O1"),
        ({"stacks": [STACK, STACK]}, "stacks-2-name", "O1"),
        ({"abatement": [OXIDISER | {"outlet_mg_nm3": None}]}, "abatement-1-outlet_mg_nm3", "O5"),
        ({"abatement": [OXIDISER | {"outlet_mg_nm3": 2_000}]}, "abatement-1-outlet_mg_nm3", "O5"),
        ({"abatement": [OXIDISER | {"bypass_hours": 5}]}, "abatement-1-bypass_hours", "O5"),
        ({"abatement": [RATED]}, "abatement-1-efficiency_pct", "O5"),
        ({"shipments": [SLUDGE | {"solvent_pct": None}, SPENT]}, "shipments-1-solvent_pct", "O6"),
        ({"shipments": [SLUDGE, SPENT | {"flow": None}]}, "shipments-2-flow", "O6"),
    ],
)
def test_a_faulty_row_is_an_error_at_its_cell_and_never_counts_as_zero(rows, field, unknown):
    worked = work_out(balance(**{unknown: 7}), worksheets(**rows))
    assert [(each.field, each.level) for each in worked.findings] == [(field, Level.ERROR)]
    assert worked.flows[unknown].grams is None
    assert unknown not in worked.balance.flows_g


@pytest.mark.parametrize(
    ("abatement", "field"),
    [
        ([RATED | {"efficiency_pct": 100}], "abatement-1-efficiency_pct"),
        ([RATED | {"efficiency_pct": 0.98}], "abatement-1-efficiency_pct"),
        ([OXIDISER | RATED], "abatement-1-efficiency_pct"),
        ([RATED | {"stack": "Oven"}], "abatement-1-stack"),
        ([RATED, RATED | {"name": "Second"}], "abatement-2-stack"),
        ([RATED | {"bypass_hours": 6_785}], "abatement-1-bypass_hours"),
    ],
)
def test_a_doubtful_efficiency_leaves_o5_unknown(abatement, field):
    worked = work(stacks=[STACK], abatement=abatement)
    assert [finding.field for finding in worked.findings] == [field]
    assert worked.flows[Flow.O5].grams is None


@pytest.mark.parametrize(
    ("cells", "column"),
    [
        ({"share_pct": 90}, "share_pct"),
        ({"name": "Thinner X20"}, "formula"),
        ({"formula": "H2O"}, "formula"),
        ({"source": "Chimny"}, "source"),
    ],
)
def test_a_faulty_mix_leaves_carbon_readings_unknown(cells, column):
    worked = work(stacks=[CARBON_STACK], mix=[TOLUENE | cells])
    assert CellAddress.of(worked.findings[-1].field) == ("mix", 1, column)
    assert worked.flows[Flow.O1].grams is None


def test_a_finding_names_its_sheet_row_and_column():
    [finding] = work(products=[PAINT, PRIMER | {"solvent_pct": 140}]).findings
    assert said(finding.message).startswith("Products, row 2, “Solvent by mass”: This cannot be")


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ({"products": [PAINT, PAINT, PAINT]}, "row-repeated"),
        ({"products": [PAINT | {"solvent_pct": 0.5}, THINNER]}, "content-as-fraction"),
        ({"substances": [PERC | {"emitted_kg": 901}]}, "emitted-exceeds-used"),
    ],
)
def test_a_likely_slip_is_one_warning(rows, code):
    assert [(each.code, each.level) for each in work(**rows).findings] == [(code, Level.WARNING)]


@pytest.mark.parametrize(
    ("loads", "row"),
    [
        ([("March", 4_000), ("October", 2_000), ("Total", 6_000)], 3),
        ([("Total 2025", 6_000), ("March", 4_000), ("October", 2_000)], 1),
        ([("March", 4_013), ("October", 2_100), ("Year", 6_113)], 3),
        ([("Note 412", 4_013), ("Note 412", 4_013)], 2),
        ([("March", 205), ("June", 410), ("October", 615)], None),
        ([("March", 4_000), ("June", 2_000), ("Total Solvents Ltd", 900)], None),
        ([("Drum 205 L", 205)] * 2, None),
        ([("Tank 1", 1_025)] * 3, None),
    ],
)
def test_a_total_or_a_consignment_entered_twice_is_questioned(loads, row):
    found = work(shipments=[SPENT | {"name": name, "amount": x} for name, x in loads]).findings
    expected = [("row-counted-twice", f"shipments-{row}-name")] if row else []
    assert [(each.code, each.field) for each in found] == expected


def test_a_row_that_totals_the_products_solvent_is_questioned():
    total = {"name": "Total", "unit": "t", "purchased": 38.7, "solvent_pct": 100}
    assert [x.code for x in work(products=[PAINT, THINNER, total]).findings] == [
        "row-counted-twice"
    ]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ({"solvent_pct": 0.5}, "content-slip"),
        ({"solvent_pct": None, "solvent_g_l": 0.6, "density_kg_l": 1.2}, "content-slip"),
        ({"solvent_pct": 4}, "content-changed"),
        ({"solvent_pct": 0}, "content-changed"),
    ],
)
def test_a_content_that_fell_as_by_a_slip_of_unit_is_a_warning(content, code):
    now, before = worksheets(products=[PAINT | content, PRIMER]), worksheets(products=[PAINT])
    assert [x.code for x in work_out(balance(), now, last_year=before).findings] == [code]


def stock_findings(*products):
    last_year = worksheets(products=[STOCKED_PAINT])
    return work_out(balance(), worksheets(products=products), last_year=last_year).findings


def test_an_opening_stock_should_be_last_years_closing_stock():
    [finding] = stock_findings(THINNER, STOCKED_PAINT)
    assert (finding.level, finding.field) == (Level.WARNING, "products-2-opening_stock")
    assert "Paint (5,000 kg against 4,000 kg)" in said(finding.message)
    assert finding.basis != stock_findings(STOCKED_PAINT | {"opening_stock": 5_001})[0].basis


def test_stocks_are_compared_whatever_the_case_and_the_unit_of_mass():
    in_tonnes = {"name": "PAINT", "unit": "t", "opening_stock": 4, "closing_stock": 0}
    assert stock_findings(PAINT | in_tonnes) == ()


def test_a_stock_cannot_vanish_with_its_product():
    assert "Paint (none against 4,000 kg)" in said(stock_findings(THINNER)[0].message)


@pytest.mark.parametrize(
    ("rows", "field"),
    [
        ([PERC | {"cas": "127-18-5"}], "substances-1-cas"),
        ([PERC | {"cas": "n/a"}], "substances-1-cas"),
        ([PERC, PERC | {"cas": "127184"}], "substances-2-cas"),
        ([PERC | {"statements": "H225"}], "substances-1-statements"),
    ],
)
def test_a_substance_needs_a_valid_cas_number_of_its_own_and_a_listed_hazard(rows, field):
    assert [(f.field, f.level) for f in work(substances=rows).findings] == [(field, Level.ERROR)]


@pytest.mark.parametrize(
    ("g_h", "mg_nm3", "exceeded"), [(50, 10.5, True), (49.9, 10.5, False), (50, 10, False)]
)
def test_a_groups_limit_applies_to_its_sum_from_its_mass_flow(g_h, mg_nm3, exceeded):
    measured = PERC | {"mass_flow_g_h": g_h, "concentration_mg_nm3": mg_nm3}
    findings = work(substances=[measured, measured | {"cas": "75-09-2"}]).findings
    assert [each.code for each in findings] == ["substance-limit-exceeded"] * exceeded


def test_a_carcinogen_is_noted_for_substitution():
    [finding] = work(substances=[PERC | {"cas": "79-01-6", "statements": "H350 H341"}]).findings
    assert (finding.code, finding.level) == ("substitution-due", Level.NOTE)


def test_names_contents_and_closing_stocks_carry_over_and_quantities_do_not():
    assert carry_over(PLANT) == worksheets(
        products=[
            PAINT | {"purchased": None, "opening_stock": 4_000},
            THINNER | {"purchased": None},
            PRIMER | {"purchased": None},
        ],
        stacks=[{"name": "Chimney", "reading": "solvent"}],
        abatement=[{"name": "Oxidiser", "reading": "solvent"}],
        mix=[TOLUENE],
        substances=[PERC | {"used_kg": None}],
    )
    assert work_out(balance(), carry_over(PLANT), last_year=PLANT).balance.flows_g == {}


def test_a_balance_carries_over_its_activity_and_no_figure():
    activity = {"installation": "Line 2", "ied_activity": 13, "production_unit": "m2"}
    last_year = balance(I1=9, emissions=9, solids_g=1, production=Decimal(5), **activity)
    assert carry_over_balance(last_year) == balance(**activity)


def test_the_columns_described_are_the_fields_of_each_row():
    assert list(sheets()) == [field.name for field in fields(Worksheets)]
    for sheet in sheets().values():
        cells = [field.name for field in fields(sheet.row({})) if field.name != "trace"]
        assert [column.name for column in sheet.columns] == cells


def test_worksheets_and_their_working_come_back_from_json_unchanged():
    for kind, value in ((Worksheets, PLANT), (Worked, work_out(balance(), PLANT))):
        adapter = TypeAdapter(kind)
        assert adapter.validate_json(adapter.dump_json(value)) == value


@st.composite
def spoilt_plants(draw):
    """The sound plant, with a few cells blanked or set to awkward values."""
    plant = PLANT
    for _ in range(draw(st.integers(1, 5))):
        sheet = draw(st.sampled_from(list(sheets().values())))
        column = draw(st.sampled_from(sheet.columns))
        awkward = {
            "number": [Decimal(n) for n in ("0", "-1", "100", "1e-30", "1e11", "1e30", "99.9")],
            "text": ["Chimney", "{x}"],
            "choice": [choice.value for choice in column.choices],
        }[column.kind]
        first, *others = sheet.rows(plant)
        cells = sheet.values(first) | {column.name: draw(st.sampled_from([None, *awkward]))}
        plant = sheet.with_rows(plant, [sheet.row(cells), *others])
    return plant


@settings(max_examples=300, derandomize=True, deadline=None)
@given(spoilt_plants())
def test_a_flow_is_the_sum_of_its_rows_or_unknown_with_an_error(plant):
    worked = work_out(balance(), plant, last_year=PLANT)
    assert all(said(finding.message) for finding in worked.findings)
    for flow in worked.flows.values():
        if flow.grams is None:
            assert any(finding.level is Level.ERROR for finding in worked.findings)
        else:
            assert flow.grams == sum(line.grams for line in flow.lines) >= 0
