"""The plan editor's choices, and accepting a gap."""

from dataclasses import replace

import pytest

from app.domain.errors import InputError
from app.domain.inventory.plan import Method
from app.domain.inventory.planning.editing import (
    SectorChoices,
    blank_sector,
    open_gaps,
    sole_factor,
    sole_series,
    with_accepted_gaps,
    with_choices,
)
from app.domain.inventory.results import Notation
from tests.support.inventories import compiled, plan_of, site
from tests.support.messages import said

BY_FACTOR = 'snap = "060107"; method = "activity-factor"; tier = 3; activity = '
ONE = BY_FACTOR + '{ series = "paint", factor = "2D3d.wood", reason_text = "Checked" }'
TWO = BY_FACTOR + '[{series = "a", factor = "2D3d.wood"}, {series = "b", factor = "2D3d.wood"}]'
SHARE = 'snap = "060108"; method = "remaining-share"; series = "paint"; deduct = ["060101"]'
INCLUDED = 'snap = "060107"; notation = "IE"; included_in = "060108"'


def entry(text):
    return plan_of(text).sectors[0]


def edited(text, approach, **choices):
    return with_choices(entry(text), SectorChoices(approach=approach, **choices))


def test_a_new_period_starts_from_the_plans_entry_or_from_the_code():
    plan = plan_of(SHARE, ONE)
    assert blank_sector(plan, "060107") is plan.sectors[1]
    assert [(x.snap, x.nfr) for x in (blank_sector(plan, c) for c in ("060305", "2D3f"))] == [
        ("060305", "2D3g"),
        (None, "2D3f"),
    ]
    with pytest.raises(InputError):
        blank_sector(plan, "069999")


def test_the_form_shows_a_factor_only_where_there_is_one():
    shown = [(sole_series(x), sole_factor(x)) for x in map(entry, (ONE, TWO, SHARE))]
    assert shown == [("paint", "2D3d.wood"), (None, None), ("paint", None)]


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        (ONE, {"approach": Method.ACTIVITY_FACTOR, "series": "paint", "factor": "2D3d.wood"}),
        (TWO, {"approach": Method.ACTIVITY_FACTOR}),
        (SHARE, {"approach": Method.REMAINING_SHARE, "series": "Paint", "deduct": ("060101",)}),
        (INCLUDED, {"approach": Notation.INCLUDED_ELSEWHERE}),
    ],
)
def test_saving_the_form_unchanged_keeps_what_it_does_not_show(text, choices):
    assert edited(text, **choices) == entry(text)


@pytest.mark.parametrize("text", [ONE, TWO])
def test_another_factor_ends_the_tier_and_the_reason_that_went_with_the_old_one(text):
    coil = (
        'snap = "060107"; method = "activity-factor"; activity = {series="p", factor="2D3d.coil"}'
    )
    assert edited(text, Method.ACTIVITY_FACTOR, series="p", factor="2D3d.coil") == entry(coil)


@pytest.mark.parametrize("text", [ONE, INCLUDED])
@pytest.mark.parametrize(
    ("approach", "left"),
    [
        (Method.FACILITY_SUM, 'method = "facility-sum"'),
        (Notation.NOT_OCCURRING, 'notation = "NO"'),
        (Notation.NOT_ESTIMATED, 'notation = "NE"; accepted_gap_text = "Tiny"'),
    ],
)
def test_what_the_new_approach_does_not_read_is_dropped(text, approach, left):
    typed = {"series": "paint", "deduct": ("060101",), "accepted_gap": "Tiny"}
    assert edited(text, approach, **typed) == entry(f'snap = "060107"; {left}')


@pytest.mark.parametrize(
    ("text", "approach", "choices", "field"),
    [
        (SHARE, Method.REMAINING_SHARE, {}, "series"),
        (SHARE, Method.ACTIVITY_FACTOR, {}, "series"),
        (ONE, Method.ACTIVITY_FACTOR, {}, "series"),
        (TWO, Method.ACTIVITY_FACTOR, {"factor": "2D3d.wood"}, "series"),
        (TWO, Method.ACTIVITY_FACTOR, {"series": "paint"}, "factor"),
    ],
)
def test_a_method_names_the_field_that_it_lacks(text, approach, choices, field):
    with pytest.raises(InputError) as refusal:
        edited(text, approach, **choices)
    assert refusal.value.field == field


METAL = 'snap = "060201"; method = "facility-sum"'
UNKNOWN = 'snap = "060203"; notation = "NE"'


def test_the_gaps_on_offer_are_the_codes_that_nothing_stands_for():
    def offered(*rows):
        plan = plan_of(METAL, UNKNOWN)
        gaps = dict(open_gaps(compiled([site("M", "060201", I1=5), *rows], plan=plan)))
        return {x: said(gaps[x]) for x in gaps if x in ("060201", "060203", "060204") or "-" in x}

    assert offered() == {
        "060203": "060203 Electronic components",
        "060204": "060204 Other industrial cleaning",
    }
    # Where sites report, a method is needed. A gap would drop their figures.
    with_reports = offered(site("S", "060204", I1=5), site("N", None, emissions=5))
    assert [*with_reports] == ["060203", "no-activity"]


def accepted(code, *entries):
    return with_accepted_gaps(plan_of(*entries), year=2019, codes=[code], reason="Tiny").sectors


def test_a_gap_is_accepted_in_the_entry_that_has_it():
    assert accepted("060203", METAL, UNKNOWN) == (
        entry(METAL),
        replace(entry(UNKNOWN), accepted_gap_text="Tiny"),
    )


def test_a_new_gap_fills_the_years_between_the_codes_other_entries():
    gap = accepted("060201", METAL + "; last_year = 2010", METAL + "; first_year = 2022")[-1]
    assert (gap.key, gap.first_year, gap.last_year) == ("060201", 2011, 2021)


def test_the_gap_of_a_split_code_is_its_rest():
    part = METAL + '; subsector = "hazardous"; ied_activities = [4]'
    assert accepted("060201", part)[-1].key == "060201/rest"


@pytest.mark.parametrize("code", ["060201", "2D3x"])
def test_what_is_no_gap_cannot_be_accepted(code):
    with pytest.raises(InputError):
        accepted(code, METAL)
