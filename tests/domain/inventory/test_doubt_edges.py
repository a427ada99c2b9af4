"""Where each doubt starts and stops being raised, and that one sector never hides the next."""

from dataclasses import replace

import pytest

from app.domain.inventory.doubts.evidence import latest_before
from app.domain.reference.library import published_library
from app.formats.inventory.own_factors import read_own_factors
from tests.support.inventories import plan_of, site, statistic
from tests.support.reviews import doubts, inputs_of, reviewed, row

CARS = 'snap = "060101"; method = "facility-sum"'
COIL = 'snap = "060105"; method = "facility-sum"'
PAINT = 'snap = "060108"; method = "remaining-share"; series = "s"'
BY_FACTOR = 'snap = "%s"; method = "activity-factor"; activity = { series = "s", factor = %s }'
# All of the solvent is emitted, so the sector equals its statistic.
REPAIR = BY_FACTOR % ("060102", '"fr.car-repair"')
UNTIL, FROM = "; last_year = 2018", "; first_year = 2019"
T = 1_000_000


def series(**by_year):
    return [statistic("s", value, year=int(year[1:])) for year, value in by_year.items()]


def cars(name, **by_year):
    return [row(name, int(year[1:]), "060101", I1=used) for year, used in by_year.items()]


def sizes(inventory, code):
    return [round(each.effect_t, 8) for each in doubts(inventory, code)]


def abater(year):
    return row("G", year, "060108", I1=800, O5=790)


# With a statistic of 1,000 t, and without the abater, the sector is 900 t.
PAINTER = [row("B", year, "060108", I1=100, O6=10) for year in (2018, 2019)]
STEADY_CARS = cars("A", y2018=10, y2019=10)


@pytest.mark.parametrize(
    ("entries", "rows", "figures", "effects_t"),
    [
        pytest.param(
            [CARS], cars("A", y2018=10) + cars("B", y2018=10, y2019=100), [], [80],
            id="a site missing now explains no rise",
        ),
        pytest.param(
            [CARS], cars("A", y2017=5, y2019=5) + cars("B", y2018=100, y2019=10), [], [85],
            id="a site missing then explains no fall",
        ),
        pytest.param(
            [PAINT], [*PAINTER, abater(2017), abater(2019)], series(y2018=1000, y2019=1000), [],
            id="an abater missing from the remainder then explains a fall",
        ),
        pytest.param(
            [PAINT], [*PAINTER, abater(2017)], series(y2018=1000, y2019=3000), [1800],
            id="and no rise",
        ),
        pytest.param(
            [CARS, REPAIR], STEADY_CARS, series(y2018=100), [],
            id="a statistic missing now explains a fall",
        ),
        pytest.param(
            [CARS, REPAIR], STEADY_CARS, series(y2019=100), [],
            id="a statistic missing then explains a rise",
        ),
        pytest.param(
            [CARS, REPAIR + UNTIL], STEADY_CARS, series(y2018=100), [],
            id="a lapsed method explains a fall",
        ),
        pytest.param(
            [CARS, REPAIR + UNTIL, 'snap = "060102"; notation = "NO"' + FROM],
            STEADY_CARS, series(y2018=100), [100],
            id="NO explains nothing",
        ),
    ],
)  # fmt: skip
def test_what_a_year_lacks_explains_a_jump_one_way_only(entries, rows, figures, effects_t):
    assert sizes(reviewed(plan_of(*entries), rows, figures), "emissions-jump") == effects_t


def test_the_answer_to_a_categorys_jump_lapses_with_either_figure():
    def figures(before_t, new_t):
        rows = [*cars("A", y2018=before_t, y2019=100), row("NEW", 2019, "060105", I1=new_t)]
        [jump] = doubts(reviewed(plan_of(CARS), rows), "emissions-jump")
        return jump.figures

    assert len({figures(99, 60), figures(99, 61), figures(98, 60)}) == 3


@pytest.mark.parametrize(("was_t", "now_t"), [(50, 20), (100, 70), (70, 100)])
def test_an_implied_factor_jumps_only_between_complete_years(was_t, now_t):
    rows = [
        row(snap, year, snap, I1=100, O5=destroyed_t)
        for snap in ("060101", "060105")
        for year, destroyed_t in ((2018, was_t), (2019, now_t))
    ]
    inventory = reviewed(plan_of(CARS, COIL), rows + cars("GONE", y2018=1))
    assert [each.sector for each in doubts(inventory, "factor-jump")] == ["060105"]
    assert sizes(inventory, "factor-jump") == [30]


def test_each_stretch_of_codes_has_its_own_change_of_method():
    plan = plan_of(
        'snap = "060101"; notation = "NO"' + UNTIL,
        'snap = "060101"; notation = "NA"' + FROM,
        'snap = "060102"; notation = "NO"' + UNTIL,
        REPAIR + FROM,
        PAINT + UNTIL,
        PAINT.replace("remaining-share", "site-factor") + FROM,
    )
    rows = [row("B", year, "060108", I1=10, O5=4, O6=1) for year in (2018, 2019)]
    inventory = reviewed(plan, rows, series(y2018=100, y2019=100))
    # 060108 was 5 + 90 × 0.9 t, and is 100 × 0.5 t.
    changes = [(each.snap, each.effect_t) for each in doubts(inventory, "method-changed")]
    assert changes == [("060102", 100), ("060108", 36)]


def test_a_sector_that_is_split_is_one_change_with_no_single_place():
    plan = plan_of(f'{CARS}; includes = ["060105"]' + UNTIL, CARS + FROM, COIL + FROM)
    rows = [*STEADY_CARS, row("C", 2019, "060105", I1=3)]
    [change] = doubts(reviewed(plan, rows), "method-changed")
    assert (change.snap, change.sectors, change.effect_t) == (None, ("060101", "060105"), 3)


@pytest.mark.parametrize(
    ("snap", "value", "unit", "activity_t", "effects_t"),
    [
        # The Guidebook's paint on wood spans 100 to 950 g/kg, and may be passed 30 times over.
        ("060107", 3.4, "g/kg paint applied", 1_000, []),
        ("060107", 3.3, "g/kg paint applied", 1_000, [96.7]),
        ("060107", 3_000, "g/kg paint applied", 10, []),
        ("060107", 28_500, "g/kg paint applied", 10, [275]),
        ("060107", 28_501, "g/kg paint applied", 10, [275.51]),
        # A tonne of solvent gives a tonne at most.
        ("060102", 1_000, "g/kg solvent", 10, []),
        ("060102", 1_450, "g/kg solvent", 10, [4.5]),
        ("060102", 3_001, "g/kg solvent", 10, [20.01]),
    ],
)
def test_a_stated_factor_is_sized_against_the_bound_that_it_passes(
    snap, value, unit, activity_t, effects_t
):
    stated = f'{{ value = {value}, unit = "{unit}", source = "Invented" }}'
    inventory = reviewed(plan_of(BY_FACTOR % (snap, stated)), (), series(y2019=activity_t))
    assert sizes(inventory, "factor-implausible") == effects_t


def with_own(*rows):
    lines = [
        f"{id_},{value},g/kg solvent,Invented,{years},{snap}" for id_, value, years, snap in rows
    ]
    text = "\n".join(["id,value,unit,source,first_year,last_year,snap", *lines])
    own = read_own_factors(text.encode(), "own.csv", library=published_library()).rows
    return published_library().extended_with(own)


@pytest.mark.parametrize(
    ("periods", "effects_t"),
    [
        ({"2010,2018": 100, "2019,": 150}, []),
        # Four years apart, the bound is 1.5².
        ({"2010,2015": 100, "2019,": 225}, []),
        ({"2010,2015": 100, "2019,": 226}, [12.6]),
        ({"2010,2017": 100, "2018,2019": 900, "2020,": 900}, []),
        ({"2010,2018": 100, "2019,2019": 900, "2020,": 100}, [80]),
        # A first value is judged by the next two, each at its first year.
        ({"2019,2019": 900, "2020,2020": 100, "2021,": 110}, [80]),
        ({"2019,2019": 900, "2020,": 100}, []),
        ({"2019,2022": 225, "2023,2023": 100, "2024,": 100}, []),
    ],
)
def test_an_own_factor_is_compared_with_the_nearest_year_of_its_other_values(periods, effects_t):
    library = with_own(*(("ours", value, years, "060102") for years, value in periods.items()))
    plan = plan_of(BY_FACTOR % ("060102", '"ours"'))
    inventory = reviewed(plan, (), series(y2019=100), library=library)
    assert sizes(inventory, "statistic-jump") == effects_t


def test_a_jump_is_sized_with_the_other_statistics_left_as_they_are():
    figures = [*series(y2018=1000, y2019=2000), statistic("rf", 10, "%")]
    inventory = reviewed(plan_of(f'{PAINT}; reduction_factor_series = "rf"'), (), figures)
    assert sizes(inventory, "statistic-jump") == [900]


@pytest.mark.parametrize(
    ("figures", "effects_t"),
    [
        (series(y2018=0.0001, y2019=0.1), [0.0999]),
        (series(y2018=0.01, y2019=0.1), []),
        (series(y2018=0, y2019=10), [10]),
        (series(y2019=100, y2020=10, y2021=12), [90]),
    ],
)
def test_a_slip_is_asked_about_however_small_and_a_first_year_against_the_next(figures, effects_t):
    assert sizes(reviewed(plan_of(REPAIR), (), figures), "statistic-jump") == effects_t


def test_a_shared_statistics_jump_is_placed_where_it_moves_most():
    half = '{ value = 500, unit = "g/kg solvent", source = "Invented" }'
    plan = plan_of(BY_FACTOR % ("060101", half), REPAIR)
    [jump] = doubts(reviewed(plan, (), series(y2018=100, y2019=200)), "statistic-jump")
    assert (jump.sectors, jump.effect_t) == (("060102", "060101"), 150)


def painters(count, snap="060108"):
    return [row(f"{snap}-{n}", 2019, snap, I1=100, O6=10) for n in range(count)]


@pytest.mark.parametrize(
    ("method", "others", "national_t", "effects_t"),
    [
        # Four sites are too few, unless they leave half a tonne or less to estimate.
        ("remaining-share", [], 400.5, []),
        ("remaining-share", [], 401, [0.9]),
        ("remaining-share", [row("T", 2019, "060108", I1=100, emissions=90)], 500, []),
        ("remaining-share", [row("T", 2018, "060108", I1=100, emissions=90)], 500, []),
        # A carried record of totals is a fifth site for E / I1, and says nothing of Rf.
        ("remaining-share", [row("T", 2018, "060108", I1=100, emissions=90)], 600, [90]),
        ("site-factor", [row("T", 2018, "060108", I1=100, emissions=90)], 600, []),
        ("remaining-share", [row("C", 2018, "060108", I1=100, O6=10)], 600, []),
    ],
)
def test_a_factor_is_thin_by_the_sites_that_it_rests_on(method, others, national_t, effects_t):
    plan = plan_of(
        'snap = "060107"; method = "site-factor"; series = "wood"',
        PAINT.replace("remaining-share", method),
    )
    rows = painters(1, "060107") + painters(4) + others
    figures = [statistic("wood", 100), *series(y2019=national_t)]
    inventory = reviewed(plan, rows, figures, carry_all_sites=True)
    assert sizes(inventory, "thin-reduction-factor") == effects_t


def test_a_thin_factor_near_nothing_is_a_doubt_of_no_size():
    rows = [row("A", 2019, "060108", I1=100, O6=100)]
    assert sizes(reviewed(plan_of(PAINT), rows, series(y2019=1000)), "thin-reduction-factor") == [0]


def rewarned(plan, rows, figures, *warnings):
    """Site A's warnings are these, and do not say what was expected."""
    inputs = inputs_of(plan, rows, figures)
    [flagged] = [each for each in inputs.evidence.flagged if each.facility_id == "A"]
    warnings = tuple(
        replace(flagged.warnings[0], code=code, impact_g=impact_t * T, expected=())
        for code, impact_t in warnings
    )
    evidence = replace(inputs.evidence, flagged=(replace(flagged, warnings=warnings),))
    return replace(inputs, evidence=evidence).compile()


@pytest.mark.parametrize(("impact_t", "effect_t"), [(100, 400 / 3), (200, 800), (900, 800)])
def test_a_site_with_no_history_is_scaled_down_whole(impact_t, effect_t):
    # As filed: 200 + 100 + 1,500 × (1 − 200/500) = 1,200 t. With A halved: 100 + 100 + 1,700 ×
    # (1 − 100/300) = 1,333⅓ t. Without A: 2,000 t.
    rows = [row("A", 2018, "060108", I1=10), row("A", 2019, "060108", I1=400, O6=200)]
    rows += [row("B", 2019, "060108", I1=100)]
    inventory = rewarned(plan_of(PAINT), rows, series(y2019=2000), ("outlier-size", impact_t))
    assert sizes(inventory, "site-in-doubt") == [round(effect_t, 8)]


@pytest.mark.parametrize(
    ("others_t", "warnings", "effects_t"),
    [
        # A slip is sized by last year's figure, whatever its own impact and its neighbours'.
        (100, [("outlier-size", 5), ("unit-slip", 1)], [20]),
        (100, [("outlier-size", 5), ("trend-input", 2)], [5]),
        (100, [("trend-input", 1)], []),
        (1_969, [("unit-slip", 1)], [20]),
        (1_970, [("unit-slip", 1)], []),
    ],
)
def test_a_slip_comes_first_and_must_move_a_hundredth_of_its_sector(others_t, warnings, effects_t):
    rows = cars("A", y2018=10, y2019=30) + cars("B", y2019=others_t)
    assert sizes(rewarned(plan_of(CARS), rows, (), *warnings), "site-in-doubt") == effects_t


def test_the_answer_about_a_site_lapses_when_its_input_alone_changes():
    def figures(input_t):
        rows = [*cars("A", y2018=10), row("A", 2019, "060101", I1=input_t, O5=input_t - 30)]
        return doubts(reviewed(plan_of(CARS), rows), "site-in-doubt")[0].figures

    assert figures(40) != figures(41)


def test_a_site_is_compared_with_its_latest_earlier_year():
    rows = [site("A", "060101", year=year, I1=1) for year in (2015, 2017, 2019, 2020)]
    assert [each.year for each in latest_before(rows, 2019)] == [2017]


def test_every_warning_of_a_site_is_kept_and_a_dropped_installation_counts_once():
    lines = {2018: {"North": 50, "South": 50, "West": 50}, 2019: {"North": 51, "South": 52}}
    rows = [
        row("A", year, "060101", installation=name, I1=used)
        for year, own in lines.items()
        for name, used in own.items()
    ]
    rows += [row("A", 2018, "060105", I1=10), row("A", 2019, "060105", I1=40)]
    [flagged] = inputs_of(plan_of(CARS, COIL), rows).evidence.flagged
    assert [x.code for x in flagged.warnings if x.kind.snap == "060101"] == ["activity-missing"]
    assert sizes(reviewed(plan_of(CARS, COIL), rows), "site-in-doubt") == [50, 30]


@pytest.mark.parametrize(("before_t", "missing_t"), [(100, 70), (30, None), (20, None)])
def test_a_partial_sector_lacks_what_it_has_lost_since_last_year(before_t, missing_t):
    rows = [row("A", 2019, "060102", I1=30)]
    inventory = reviewed(plan_of(REPAIR + UNTIL), rows, series(y2018=before_t))
    assert inventory.sector("060102").missing_t == missing_t


def test_a_sector_lacks_its_own_left_out_records_and_a_complete_one_lacks_nothing():
    gravure = 'snap = "060403"; subsector = "a"; ied_activities = [2]; method = "facility-sum"'
    rows = [row("P", 2019, "060403", ied_activity=2, I1=10), row("Q", 2019, "060403", emissions=7)]
    inventory = reviewed(plan_of(gravure, PAINT), rows + PAINTER, series(y2019=1000))
    assert {x.key: x.missing_t for x in inventory.sectors} == {"060108": None, "060403/a": 7}


def test_an_own_factors_jump_is_sized_with_the_other_factors_left_as_they_are():
    library = with_own(("ours", 100, "2010,2018", "060102"), ("ours", 900, "2019,", "060102"))
    why = '; note_text = "The two statistics have nothing in common."'
    both = '[{ series = "s", factor = "ours" }, { series = "t", factor = "fr.car-repair" }]'
    plan = plan_of(f'snap = "060102"; method = "activity-factor"; activity = {both}' + why)
    inventory = reviewed(plan, (), [*series(y2019=100), statistic("t", 7)], library=library)
    assert sizes(inventory, "statistic-jump") == [80]


def test_a_jump_that_moves_other_pollutants_is_asked_about_however_little_nmvoc_it_moves():
    plan = plan_of(BY_FACTOR % ("060404", '"2D3i.oil-extraction"'))
    assert len(sizes(reviewed(plan, (), series(y2018=1, y2019=2)), "statistic-jump")) == 1


def test_half_a_tonne_is_no_jump():
    assert sizes(reviewed(plan_of(CARS), cars("A", y2018=0.4, y2019=0.8)), "emissions-jump") == []


@pytest.mark.parametrize(("now_t", "effects_t"), [(20, []), (165, []), (166, [156])])
def test_a_site_missing_then_explains_a_rise_as_far_as_its_own_size(now_t, effects_t):
    # 2018 is 10 t, and would be 110 t with the site.
    rows = STEADY_CARS + cars("G", y2017=100, y2019=now_t - 10)
    assert sizes(reviewed(plan_of(CARS), rows), "emissions-jump") == effects_t
