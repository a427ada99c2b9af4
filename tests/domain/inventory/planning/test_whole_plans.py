import json
from decimal import Decimal

import pytest

from app.domain.balance.findings import Level
from app.domain.errors import InputError
from app.domain.inventory.planning.checks import check_plan, require_runnable
from app.domain.inventory.planning.editing import SectorChoices, with_choices
from app.domain.reference.library import published_library
from app.domain.reference.own_factors import FactorEntry
from app.formats.plans import SHIPPED_PLANS, read_plan, shipped_plan
from app.formats.plans.writer import write_plan
from tests.support.inventories import CARS, codes, compiled, plan_of, site, statistic
from tests.support.messages import said

SUM = 'method = "facility-sum"'
ROTOGRAVURE = f'snap = "060403"; subsector = "rotogravure"; ied_activities = [2]; {SUM}'
PAINT = 'snap = "060108"; method = "remaining-share"; series = "industrial_paint_solvent"'
WHY = "The two statistics have nothing in common."
REASON, NOTE = f', reason_text = "{WHY}"', f'; note_text = "{WHY}"'
PER_PERSON = '{ value = 0.6, unit = "kg/person", source = "Invented" }'
PER_KG = '{ value = 500, unit = "g/kg", source = "Invented" }'
FIGURES = [
    statistic("a", 1000),
    statistic("b", 100),
    statistic("trucks", 1000, "trucks"),
    statistic("population", 1, "million persons"),
]
LIBRARY = published_library().extended_with(
    FactorEntry(
        factor_id=name,
        source="Invented",
        first_year=2000,
        last_year=None,
        value=Decimal(1),
        unit=unit,
        nfr=nfr,
    ).factor()
    for name, unit, nfr in (("my-ink", "g/kg ink", "2D3h"), ("my-people", "g/person", "2D3i"))
)


def by(code, *rows, extra=""):
    """Each row is `series factor`. `@` stands where the first activity's reason would go."""
    tables = []
    for row in rows:
        series, factor = row.split(" ", 1)
        factor = factor if factor.startswith("{") else json.dumps(factor)
        tables.append(f'{{ series = "{series}", factor = {factor}{"" if tables else "@"} }}')
    scope = f'{"snap" if code.startswith("06") else "nfr"} = "{code}"'
    return f'{scope}; method = "activity-factor"; activity = [{", ".join(tables)}]{extra}'


def planned(sectors, *, reason="", note=""):
    first, *others = sectors
    return plan_of(first.replace("@", reason) + note, *(each.replace("@", "") for each in others))


def findings(plan):
    return [each for each in check_plan(plan, LIBRARY) if not each.code.startswith(("gap", "esig"))]


def levels(plan):
    return [each.level for each in findings(plan)]


@pytest.mark.parametrize(
    "sectors",
    [
        [by("2D3h", "population 2D3h.per-capita"), ROTOGRAVURE],
        [ROTOGRAVURE, by("060403", "population 2D3h.per-capita")],
        ['nfr = "2D3h"; method = "esig"', ROTOGRAVURE],
        [by("2D3d", "population 2D3d.per-capita"), by("060108", "trucks 2D3d.trucks")],
        [by("2D3d", "population 2D3d.per-capita"), f'snap = "060101"; {SUM}'],
        [
            by("060408", "population 2D3a.person.pharmaceuticals"),
            by("060411", "a 2D3a.product.pharmaceuticals"),
        ],
        [by("060408", "population 2D3a.person.pharmaceuticals"), by("060411", f"a {PER_KG}")],
        [
            by("060405", "a 2D3a.solvent.diy-adhesives"),
            by("060408", "population 2D3a.person.diy-adhesives"),
        ],
        [
            by(
                "060408",
                "population 2D3a.person.cosmetics-aerosol",
                "a 2D3a.product.cosmetics-aerosol",
            )
        ],
        [by("060408", "population 2D3a.person.cosmetics-non-aerosol", "a uk.shampoo")],
        [by("2D3a", "population 2D3a.per-capita.other-countries", "a 2D3a.solvent.soap")],
        [by("060408", "a 2D3a.solvent.cosmetics", "b 2D3a.product.cosmetics")],
        [by("060408", "a 2D3a.solvent.cosmetics", "a 2D3a.solvent.hair-spray")],
        [by("060107", "a 2D3d.wood"), by("060109", "a 2D3d.wood")],
        [by("060107", "a 2D3d.wood"), f'snap = "060107"; subsector = "sites"; {SUM}'],
        [by("060108", "a 2D3d.tier-1.industrial"), f'nfr = "2D3d"; {SUM}'],
    ],
)
def test_no_reason_lets_the_same_emissions_be_counted_twice(sectors):
    plan = planned(sectors, reason=REASON, note=NOTE)
    errors = [each for each in findings(plan) if each.level is Level.ERROR]
    assert {(each.code, each.level) for each in errors} == {("double-counting", Level.ERROR)}
    text = said(*(each.message for each in errors))
    assert ("reason_text" in text, "counted twice" in text or "never added" in text) == (
        False,
        True,
    )
    require_runnable(plan, LIBRARY)


@pytest.mark.parametrize(
    ("sectors", "total_t"),
    [
        # Table 3.2 of 2.D.3.a gives 1,000, 830 and 950 g/kg, and Table 3.4 gives 85 g/kg.
        ([by("060408", "a 2D3a.solvent.agrochemicals", "b 2D3a.solvent.cosmetics")], 1000 + 83),
        (
            [by("060408", "a 2D3a.solvent.hair-spray", "b 2D3a.product.cosmetics-non-aerosol")],
            958.5,
        ),
        # 2.D.3.d gives 28 kg a truck, and 400 g/kg at Tier 1.
        ([by("060108", "trucks 2D3d.trucks", "a 2D3d.tier-1.industrial")], 28 + 400),
        ([by("2D3d", "a 2D3d.tier-1.industrial"), by("060108", "trucks 2D3d.trucks")], 428),
        (
            [
                by("060108", "trucks 2D3d.trucks", extra='; subsector = "trucks"'),
                by("060108", "a 2D3d.tier-1.industrial", extra='; subsector = "rest"'),
            ],
            428,
        ),
        ([by("2D3h", f"population {PER_PERSON}"), ROTOGRAVURE], 600),
        ([by("060107", "a 2D3d.wood"), by("060105", "a 2D3d.coil")], 800 + 480),
        (
            [
                by("060408", "a 2D3a.product.pharmaceuticals"),
                by("060411", "b 2D3a.product.pharmaceuticals"),
            ],
            600 + 60,
        ),
    ],
)
@pytest.mark.parametrize("given", [{"reason": REASON}, {"note": NOTE}])
def test_a_likely_overlap_runs_once_the_plan_gives_a_reason(sectors, total_t, given):
    [refusal] = findings(planned(sectors, reason=', reason_text = " "'))
    assert refusal.level is Level.ERROR
    assert 'add reason_text = "…" to the activity' in said(refusal.message)
    plan = planned(sectors, **given)
    inventory = compiled([], FIGURES, plan=plan)
    assert (inventory.total.emissions_t, levels(plan)) == (total_t, [Level.NOTE])
    assert WHY in said(*(each.message for one in inventory.sectors for each in one.warnings))
    assert read_plan(write_plan(plan), "test.toml") == plan


def test_a_refused_plan_is_told_all_that_is_wrong_with_it_at_once():
    sectors = [
        by("060408", "population 2D3a.person.pharmaceuticals"),
        by("060411", "a 2D3a.product.pharmaceuticals"),
        by("060201", "b 2D3d.wood"),
        'snap = "060202"; notation = "IE"',
    ]
    assert [(each.sector, each.code, each.level) for each in findings(planned(sectors))] == [
        ("060411", "double-counting", Level.ERROR),
        ("060201", "factor-borrowed", Level.WARNING),
        ("060202", "included-nowhere", Level.WARNING),
    ]
    names = "“2D3a.person.pharmaceuticals” (in 060408) and “2D3a.product.pharmaceuticals” estimate"
    assert names in said(findings(planned(sectors))[0].message)


def test_only_the_note_of_the_sector_that_could_deduct_answers_for_it():
    plan = plan_of(PAINT, f'snap = "060101"; {SUM}{NOTE}')
    [finding] = findings(plan)
    assert said(finding.message).endswith("say why in this sector's note_text.")


@pytest.mark.parametrize(("series", "reason"), [("a", WHY), ("b", "")])
def test_a_reason_lapses_when_its_statistic_is_changed_in_the_form(series, reason):
    [sector] = planned([by("060201", "a 2D3d.wood")], reason=REASON).sectors
    choices = SectorChoices(approach=sector.method, series=series, factor="2D3d.wood")
    assert with_choices(sector, choices).activities[0].reason_text == reason


def test_a_note_answers_one_overlap_and_an_activitys_reason_all_of_its_own():
    rows = "a 2D3a.solvent.agrochemicals", "b 2D3a.solvent.cosmetics", "c 2D3a.solvent.household"
    assert levels(planned([by("060408", *rows)], note=NOTE)) == [Level.ERROR] * 2
    assert levels(planned([by("060408", *rows)], reason=REASON)) == [Level.NOTE] * 2


def test_sites_are_added_beside_tier_1_on_the_paint_that_they_leave():
    sectors = [by("2D3d", "a 2D3d.tier-1.industrial"), f'snap = "060101"; {SUM}']
    assert levels(planned(sectors)) == [Level.ERROR]
    inventory = compiled([CARS], FIGURES, plan=planned(sectors, reason=REASON))
    assert inventory.category("2D3d").emissions_t == 180 + 400


def test_an_own_factor_for_a_whole_category_needs_a_reason_beside_a_part_of_it():
    assert levels(planned([by("2D3h", "a my-ink"), ROTOGRAVURE])) == [Level.ERROR]


@pytest.mark.parametrize(
    ("sectors", "code", "words"),
    [
        ([by("060201", "a 2D3d.wood")], "factor-borrowed", "“2D3d.wood” is for 060107"),
        ([by("060201", "a 2D3i.tier-1")], "factor-borrowed", "is for 2D3i"),
        (
            [by("060412", "a 2D3i.tier-1"), f'snap = "060405"; {SUM}'],
            "double-counting",
            "also stands for 060405",
        ),
        ([by("2D3h", f"a {PER_KG}"), ROTOGRAVURE], "double-counting", "may be of all 2D3h"),
        (
            [by("060109", f"industrial_paint_solvent {PER_KG}"), PAINT],
            "double-counting",
            "again in",
        ),
        ([by("060107", f"a {PER_KG}"), by("060105", "a 2D3d.coil")], "double-counting", "All of a"),
        ([PAINT, f'snap = "060101"; {SUM}'], "double-counting", "solvent of 060101 too"),
    ],
)
def test_what_may_be_wrong_is_named_in_the_result_and_the_plan_runs(sectors, code, words):
    plan = planned(sectors)
    [finding] = findings(plan)
    assert (finding.code, finding.level) == (code, Level.WARNING)
    remark = compiled([], FIGURES, plan=plan).sector(finding.sector).warnings[0]
    assert remark.code == code
    assert words in said(remark.message)
    assert levels(planned(sectors, note=NOTE)) == [Level.NOTE]


def test_an_own_factor_per_person_for_a_whole_category_is_named_beside_another_sector():
    sectors = [by("060412", "population my-people"), f'snap = "060405"; {SUM}']
    assert levels(planned(sectors)) == [Level.WARNING]


@pytest.mark.parametrize(
    "sectors",
    [
        [by("060411", "a 2D3a.product.pharmaceuticals"), by("060408", "b 2D3a.product.cosmetics")],
        [by("060411", "population 2D3a.person.pharmaceuticals"), by("060408", "b uk.shampoo")],
        [by("060103", "a 2D3d.tier-1.decorative"), by("060104", "b 2D3d.tier-1.decorative")],
        [by("060103", "a 2D3d.tier-1.decorative"), 'snap = "060104"; notation = "NE"'],
        [by("060101", "cars 2D3d.cars"), by("060409", "cars 2D3i.dewaxing")],
        [by("060107", "a 2D3d.wood"), by("060307", f"a {PER_KG}")],
        [by("060107", "a 2D3d.wood", "b 2D3d.wood")],
        [by("2D3h", "a fr.printing.per-solvent"), ROTOGRAVURE],
        [by("060403", f"a {PER_KG}"), ROTOGRAVURE],
        [by("060403", f"population {PER_PERSON}", extra='; subsector = "other"'), ROTOGRAVURE],
        [f'nfr = "2D3h"; {SUM}', ROTOGRAVURE],
        [
            by("2D3h", "population 2D3h.per-capita", extra="; last_year = 2009"),
            f"{ROTOGRAVURE}; first_year = 2010",
        ],
        [f'{PAINT}; deduct = ["060101"]', f'snap = "060101"; {SUM}', f'snap = "060102"; {SUM}'],
        [by("2D3d", "population 2D3d.per-capita"), 'snap = "060101"; notation = "IE"'],
    ],
)
def test_a_sound_plan_is_asked_nothing(sectors):
    assert findings(planned(sectors)) == []


@pytest.mark.parametrize("name", SHIPPED_PLANS)
def test_the_shipped_plans_are_asked_nothing(name):
    assert findings(shipped_plan(name)) == []


def test_a_remark_shows_only_in_the_years_that_it_holds_for():
    plan = planned([PAINT, f'snap = "060101"; {SUM}; first_year = 2019'])
    by_year = [codes(compiled(plan=plan, year=year).sector("060108")) for year in (2018, 2019)]
    assert ["double-counting" in each for each in by_year] == [False, True]


def test_an_ie_is_named_for_the_years_in_which_nothing_includes_it():
    plan = plan_of(
        'snap = "060202"; notation = "IE"; included_in = "060201"',
        f'snap = "060201"; {SUM}; last_year = 2018',
    )
    assert [(each.code, each.sector) for each in findings(plan)] == [("included-nowhere", "060202")]
    by_year = [codes(compiled(plan=plan, year=year).sector("060202")) for year in (2018, 2019)]
    assert ["included-nowhere" in each for each in by_year] == [False, True]


def test_the_reports_of_an_ie_go_to_the_sector_that_includes_it():
    plan = plan_of(
        'snap = "060202"; notation = "IE"', f'snap = "060201"; includes = ["060202"]; {SUM}'
    )
    assert compiled([site("D", "060202", I1=7)], plan=plan).total.emissions_t == 7


def product(factor, reason=""):
    content = '{ value = 40, unit = "% VOC in product", source = "Invented" }'
    activity = f'{{ series = "a", conversions = [{content}], factor = "{factor}"{reason} }}'
    plan = plan_of(f'snap = "060408"; method = "activity-factor"; activity = {activity}')
    return compiled([], FIGURES, plan=plan).total.emissions_t


@pytest.mark.parametrize(
    ("ie", "host", "refused"),
    [
        ('snap = "060202"', 'snap = "060202"; subsector = "all"', False),
        ('nfr = "2D3e"', 'snap = "060201"', True),
    ],
)
def test_an_ie_may_lie_within_an_estimate_and_not_around_one(ie, host, refused):
    plan = plan_of(f'{ie}; notation = "IE"', f"{host}; {SUM}")
    assert (Level.ERROR in levels(plan)) is refused


def test_a_content_of_voc_takes_the_us_release_share():
    assert product("us.release.rinsed-off.low") == 1000 * 0.4 * 0.05


def test_a_content_of_voc_takes_a_factor_for_solvent_only_with_a_reason():
    assert product("2D3a.solvent.hair-spray", REASON) == 380
    with pytest.raises(InputError) as refusal:
        product("2D3a.solvent.hair-spray")
    assert "add reason_text" in said(refusal.value.message)
