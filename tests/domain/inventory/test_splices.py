"""Car makers emit 120, 132 and 108 t in 2010 to 2012. Before that, cars × 500 g/kg stand in."""

from dataclasses import replace

import pytest

from app.domain.errors import InputError
from app.domain.inventory.account import Answer
from app.domain.inventory.compilation import InventoryInputs, with_evidence
from app.domain.inventory.disclosure.anchors import anchor_with_secrets, blurred
from app.domain.inventory.disclosure.categories import exposed_categories
from app.domain.inventory.disclosure.public import review_disclosure
from app.domain.inventory.doubts.evidence import Evidence
from app.domain.inventory.joins import find_joins, lacks_of, preview
from app.domain.inventory.options import Fill, Options
from app.domain.inventory.plan import Method, Splice, Technique
from app.domain.inventory.planning.checks import plan_errors
from app.domain.inventory.planning.editing import SectorChoices, with_choices
from app.domain.inventory.planning.needed_series import needed_series
from app.domain.inventory.planning.splices import with_splice
from app.domain.inventory.recalculation.explanation import explain_recalculation
from app.domain.inventory.recalculation.results import Cause
from app.domain.inventory.snapshot import Snapshot
from app.domain.inventory.summing import sum_reports
from app.domain.inventory.working import StepRole
from app.domain.reference.library import published_library
from app.formats.plans import read_plan, write_plan
from app.scripting import in_english
from tests.support.inventories import codes, plan_of, site, statistic
from tests.support.messages import said

approx = pytest.approx
KEY = "060101"
FACTOR = '{ value = 500, unit = "g/kg", lower = 400, upper = 600, source = "x" }'
BY_PAINT = f'method = "activity-factor";activity = {{ series = "paint", factor = {FACTOR} }}'
OLD = f'snap = "{KEY}";{BY_PAINT}'
BARE = f'snap = "{KEY}";method = "spliced"'
NEW = f'snap = "{KEY}";first_year = 2010;method = "facility-sum"'
PAINT_T = {2005: 260, 2006: 250, 2007: 240, 2008: 230, 2009: 220, 2010: 200, 2011: 200, 2012: 180}
PAINT = [statistic("paint", t, year=year) for year, t in PAINT_T.items()]
SITES = [
    site(name, KEY, year=year, I1=t / 4)
    for year, t in {2010: 120, 2011: 132, 2012: 108}.items()
    for name in "ABCD"
]


def splice(technique, *years, more=""):
    return f'splice = {{ technique = "{technique}", years = {list(years)}{more} }}'


def overlap(*years, new=NEW, more=""):
    return plan_of(f"{OLD};last_year = 2009;{splice('overlap', *years, more=more)}", new)


def surrogate(*years, new=(NEW,), old=BARE):
    by = splice("surrogate", *years, more=', series = "paint"')
    return plan_of(f"{old};last_year = 2009;{by}", *new)


UNSPLICED = plan_of(f"{OLD};last_year = 2009", NEW)
BETWEEN = f"{BARE};first_year = 2007;last_year = 2009;{splice('interpolation', 2006, 2010)}"
LINE = plan_of(f"{OLD};last_year = 2006", BETWEEN, NEW)


def inputs(
    plan, year=2009, *, sites=SITES, statistics=PAINT, options=None, answers=(), known=PAINT_T
):
    def inputs_of(at):
        return InventoryInputs(
            plan=plan,
            year=at,
            reported=sum_reports(sites, plan=plan, year=at),
            statistics=tuple(statistics),
            library=published_library(),
            options=(options or {}).get(at, Options()),
        )

    def evidence_of(_, before):
        return Evidence(before=before, answers=answers)

    return next(with_evidence([year], known, inputs_of, evidence_of))


def sector(*given, key=KEY, **named):
    return inputs(*given, **named).compile().sector(key)


def doubts(*given, **named):
    return {each.code: each for each in inputs(*given, **named).compile().standing_doubts}


def changed(year, value, unit="t"):
    return [*(x for x in PAINT if x.year != year), statistic("paint", value, unit, year=year)]


def without(year):
    return [each for each in PAINT if each.year != year]


@pytest.mark.parametrize(
    ("plan", "year", "expected_t"),
    [
        (overlap(2010), 2009, 110 * 1.2),
        # The mean of the ratios 1.2, 1.32 and 1.2, which is not the ratio of the sums.
        (overlap(2012, 2010, 2011), 2005, 130 * 1.24),
        (surrogate(2011), 2008, 132 * 230 / 200),
        (surrogate(2010, 2011), 2008, 230 * 0.63),
        (LINE, 2007, 125 - 5 / 4),
        (LINE, 2009, 125 - 15 / 4),
    ],
)
def test_a_splice_gives_the_figure_of_its_formula_and_its_bars_add_up(plan, year, expected_t):
    result = sector(plan, year)
    signs = {StepRole.START: 1, StepRole.ADD: 1, StepRole.SUBTRACT: -1}
    assert result.complete
    assert result.emissions_t == approx(expected_t)
    assert sum(signs.get(x.role, 0) * x.value for x in result.steps) == approx(expected_t)
    assert sum(x.weight * x.emissions_t for x in result.splice.figures) == approx(expected_t)
    assert read_plan(write_plan(plan), "test.toml") == plan


def test_an_overlap_that_lowers_the_figure_shows_each_ratio_and_subtracts():
    result = sector(overlap(2010, 2012), statistics=changed(2010, 400))
    shown = {in_english(x.label): (approx(x.value), x.role) for x in result.steps}
    assert shown["060101 in 2010"] == (120, StepRole.DETAIL)
    assert shown["This method in 2010"][0] == 200
    assert (shown["Ratio in 2010"][0], shown["Mean ratio"][0]) == (0.6, 0.9)
    assert shown["Adjustment by the overlap"] == (11, StepRole.SUBTRACT)
    assert "multiplied by 0.9," in in_english(result.splice.description)


def test_a_surrogate_is_compared_in_one_unit():
    assert sector(surrogate(2010), statistics=changed(2010, "0.2", "kt")).emissions_t == approx(132)


def test_a_category_is_spliced_to_the_sum_of_the_sectors_that_replace_it():
    plan = surrogate(
        2010,
        old='nfr = "2D3e";method = "spliced"',
        new=[
            f'snap = "{x}";first_year = 2010;method = "facility-sum"'
            for x in ("060201", "060203", "060204")
        ],
    )
    sites = [
        site(x, x, year=2010, I1=t) for x, t in {"060201": 10, "060203": 20, "060204": 70}.items()
    ]
    result = sector(plan, sites=sites, key="2D3e")
    assert (result.emissions_t, result.complete, result.tier) == (approx(110), True, 2)


def test_the_overlapped_factor_cancels_and_the_anchors_errors_do_not():
    stated = overlap(2010, new=f"{NEW};reported_uncertainty_pct = 12", more=", uncertainty_pct = 0")
    paint = [replace(each, uncertainty_pct=0 if each.year == 2010 else 5) for each in PAINT]
    interval = sector(stated, statistics=paint).interval
    assert (interval.lower_t, interval.upper_t) == approx((132 * 0.87, 132 * 1.13))
    assert interval.unstated == ()
    # Alike in both years, the statistic's error would cancel if it were taken for one.
    paint = [replace(each, uncertainty_pct=5) for each in PAINT]
    assert sector(stated, statistics=paint).interval.upper_t > 132 * 1.135


def test_the_scatter_of_the_ratios_is_the_splices_own_error_unless_more_is_stated():
    # Ratios of 0.6, 0.66 and 0.6 have a deviation of √0.0012, and Student's t is 4.303.
    result = sector(surrogate(2010, 2011, 2012))
    assert result.interval.upper_t == approx(220 * (0.62 + 4.303 * (0.0012 * 4 / 3) ** 0.5))
    wide = sector(overlap(2010, 2012, more=", uncertainty_pct = 50")).interval
    assert wide.upper_t == approx(132 * 1.5)
    assert "the splice of 060101" in map(in_english, sector(overlap(2010)).interval.unstated)


@pytest.mark.parametrize("plan", [overlap(2011), surrogate(2010, 2011)])
def test_an_incomplete_anchor_makes_an_incomplete_splice_until_that_year_is_mended(plan):
    sites = [each for each in SITES if (each.facility_id, each.year) != ("D", 2011)]
    lacking = inputs(plan, sites=sites).compile()
    assert "anchor-incomplete" in codes(lacking.sector(KEY))
    assert not lacking.sector(KEY).complete
    carry = Options(carry_all_sites=True)
    assert not sector(plan, sites=sites, options={2009: carry}).complete
    assert sector(plan, sites=sites, options={2011: carry}).complete


@pytest.mark.parametrize(
    ("plan", "given"),
    [
        (overlap(2010), {"statistics": without(2010)}),
        (overlap(2010), {"statistics": without(2009)}),
        (overlap(2010), {"statistics": changed(2010, 0)}),
        (overlap(2010, 2011), {"statistics": without(2011)}),
        (surrogate(2010), {"statistics": without(2009)}),
        (surrogate(2010), {"sites": []}),
        (surrogate(2010, new=[f'snap = "{KEY}";first_year = 2010;notation = "NO"']), {"sites": []}),
        (LINE, {"statistics": without(2006)}),
    ],
)
def test_a_splice_that_lacks_a_part_gives_no_figure(plan, given):
    result = sector(plan, **given)
    assert (result.emissions_t, result.complete, result.splice) == (None, False, None)
    assert {each.role for each in result.steps} <= {StepRole.DETAIL}


def test_without_its_anchors_a_splice_gives_no_figure():
    result = replace(inputs(overlap(2010)), anchors=()).compile().sector(KEY)
    assert (result.emissions_t, result.complete) == (None, False)


def test_an_anchors_filled_statistic_and_unplaced_records_are_carried():
    filling = {2010: Options(fill=Fill.INTERPOLATE)}
    result = sector(surrogate(2010), statistics=without(2010), options=filling)
    assert (result.emissions_t, codes(result)) == (approx(120 * 220 / 210), ["statistic-filled"])
    sites = [*SITES, replace(SITES[0], facility_id="X", snap=None)]
    assert not sector(surrogate(2010), sites=sites).complete
    accepted = sector(replace(surrogate(2010), accepted_left_out_text="Shops"), sites=sites)
    assert (accepted.complete, len(accepted.gaps)) == (True, 1)


@pytest.mark.parametrize(("emitted_t", "complete"), [(132, True), (133, False)])
def test_a_spliced_years_own_reports_bound_the_spliced_figure(emitted_t, complete):
    early = [site("A", KEY, year=2009, I1=emitted_t)]
    assert sector(overlap(2010), sites=[*SITES, *early]).complete is complete


def test_other_pollutants_follow_and_one_that_an_end_lacks_is_incomplete():
    def burnt(factor):
        return OLD.replace(KEY, "060602").replace(FACTOR, factor)

    tobacco = burnt('"2G.tobacco"')
    bare = BETWEEN.replace(KEY, "060602")
    both = plan_of(f"{tobacco};last_year = 2006", bare, f"{tobacco};first_year = 2010")
    ends = [sector(both, year, key="060602").pollutants_t["NOx"] for year in (2006, 2010)]
    middle = sector(both, 2008, key="060602")
    assert (middle.pollutants_t["NOx"], middle.missing_pollutants) == (approx(sum(ends) / 2), ())
    one = plan_of(f"{burnt(FACTOR)};last_year = 2006", bare, f"{tobacco};first_year = 2010")
    assert "NOx" in sector(one, 2008, key="060602").missing_pollutants


@pytest.mark.parametrize(
    ("plan", "told"),
    [
        (overlap(), "1 to 10 years"),
        (overlap(2010, 2010), "each named once"),
        (overlap(*range(2010, 2021)), "1 to 10 years"),
        (overlap(2009), "outside its own period"),
        (overlap(2010, more=', series = "paint"'), "no other splice"),
        (overlap(2010, more=", uncertainty_pct = -1"), "between 0"),
        (overlap(2010, new=NEW.replace("2010", "2011")), "does not cover"),
        (overlap(2010, new=f'{NEW};includes = "060105"'), "does not cover"),
        (overlap(2010, new=f'{NEW};subsector = "vans";ied_activities = 6'), "does not cover"),
        (plan_of(BARE), "needs “splice”"),
        (surrogate(2010, old=OLD), "replaces the method"),
        (plan_of(f"{NEW};{splice('overlap', 2009)}"), "statistics alone"),
        (plan_of(f"{BARE};last_year = 2009;{splice('surrogate', 2010)}", NEW), "names its series"),
        (plan_of(BETWEEN.replace("2006, ", ""), NEW), "one year before"),
        (plan_of(BETWEEN.replace("2006", "2011"), NEW), "one year before"),
        (plan_of(f"{OLD};last_year = 2006;{splice('overlap', 2010)}", BETWEEN, NEW), "itself"),
    ],
)
def test_a_plan_is_refused_for_a_splice_that_cannot_hold(plan, told):
    assert told in in_english(plan_errors(plan, published_library())[0].message)


def test_what_was_included_in_the_spliced_entry_is_part_of_its_anchor():
    coil = 'snap = "060105";'
    new = (
        NEW,
        f'{coil}last_year = 2009;notation = "IE"',
        f'{coil}first_year = 2010;method = "facility-sum"',
    )
    plan = surrogate(2010, old=f'{BARE};includes = "060105"', new=new)
    sites = [*SITES, site("E", "060105", year=2010, I1=80)]
    assert sector(plan, sites=sites).emissions_t == approx(220)


def test_an_anchor_year_asks_for_the_statistic_that_the_splice_reads_in_it():
    for plan in (overlap(2011), surrogate(2011)):
        asked = [bool(needed_series(plan, published_library(), year=x)) for x in (2009, 2010, 2011)]
        assert asked == [True, False, True]


def test_a_splice_settles_the_change_of_method_that_it_bridges_and_no_other():
    assert "method-changed" in doubts(UNSPLICED, 2010)
    for plan, year in ((overlap(2010), 2010), (surrogate(2011), 2010), (LINE, 2007), (LINE, 2010)):
        assert doubts(plan, year) == {}
    third = plan_of(
        f"{OLD};last_year = 2008;{splice('overlap', 2010)}",
        f"{OLD.replace('500', '450')};first_year = 2009;last_year = 2009",
        NEW,
    )
    assert "method-changed" in doubts(third, 2009)


def test_a_doubt_of_the_anchor_year_stands_in_every_spliced_year_until_it_is_answered_there():
    sites = [*SITES[:8], *(site(name, KEY, year=2012, I1=100) for name in "ABCD")]
    (there,) = doubts(overlap(2012), 2012, sites=sites).values()
    inherited = doubts(overlap(2012), 2006, sites=sites)["anchor-in-doubt"]
    assert (inherited.since, inherited.effect_t) == (2012, approx((400 - 132) * 125 / 90))
    answers = (Answer(key=there.key, figures=there.figures, reason="New line", by="", on=None),)
    assert doubts(overlap(2012), 2006, sites=sites, answers=answers) == {}


@pytest.mark.parametrize(
    ("plan", "anchor_t", "effect_t"),
    [
        (overlap(2010), 1, 125 - 1.25),
        (overlap(2010), 0, 125),
        (overlap(2010), 10, None),
        (surrogate(2010), 0, 0),
        (surrogate(2010), 1, None),
    ],
)
def test_a_ratio_that_is_hard_to_believe_is_asked_in_every_spliced_year(plan, anchor_t, effect_t):
    sites = [site("A", KEY, year=2010, I1=anchor_t)]
    found = doubts(plan, 2006, sites=sites).get("factor-implausible")
    assert (found and found.effect_t) == approx(effect_t)


def test_an_unsteady_ratio_is_asked_once_at_the_join():
    plan = surrogate(2010, 2012)
    assert doubts(plan, statistics=changed(2012, 144)) == {}
    unsteady = doubts(plan, statistics=changed(2012, 135))["splice-unsteady"]
    assert unsteady.effect_t == approx(220 * (0.8 - 0.6))
    slipped = changed(2012, 180, "kt")
    assert doubts(plan, statistics=slipped).keys() >= {"splice-unsteady", "statistic-jump"}
    assert "splice-unsteady" not in doubts(plan, 2008, statistics=slipped)


@pytest.mark.parametrize("plan", [overlap(2012), surrogate(2012)])
def test_a_slip_in_the_anchors_statistic_is_one_doubt_that_stands_in_every_spliced_year(plan):
    slipped = changed(2012, 180, "kt")
    found = [doubts(plan, x, statistics=slipped)["statistic-jump"] for x in range(2005, 2010)]
    assert len({(each.key, each.figures) for each in found}) == 1
    # Against what the 200 t of 2011 would give.
    assert found[0].effect_t == approx(260 * 108 * (1 / 200 - 1 / 180_000))


def snapshot(plan, year=2009, *, sites=SITES, statistics=PAINT, operators=None):
    def of(at):
        return Snapshot(plan=plan, year=at, balances=tuple(sites), statistics=tuple(statistics))

    owners = operators or {name: name for name in "ABCD"}
    years = [each.year for each in inputs(plan, year).anchors]
    return replace(of(year), anchors=tuple(anchor_with_secrets(of(at), owners) for at in years))


def causes_t(before, after):
    explained = explain_recalculation(before, after)
    assert explained.caveats == ()
    return {cause: grams / 1e6 for cause, grams in explained.total.parts_g.items()}


def test_a_recalculation_names_the_anchor_the_statistic_or_the_new_splice():
    plan, more = overlap(2010), [*SITES, site("E", KEY, year=2010, I1=30)]
    assert causes_t(snapshot(plan), snapshot(plan, sites=more)) == {Cause.SPLICE: 33}
    revised = snapshot(plan, statistics=changed(2010, 240))
    assert causes_t(snapshot(plan), revised) == {Cause.STATISTICS: -22}
    (value,) = explain_recalculation(snapshot(plan), revised).parts[0].values
    assert (in_english(value.label), value.after.value) == ("Paint in 2010", 240)
    assert causes_t(snapshot(UNSPLICED), snapshot(plan)) == {Cause.METHOD: 22}
    assert causes_t(snapshot(plan), snapshot(UNSPLICED)) == {Cause.METHOD: -22}


def test_between_two_spliced_years_the_anchors_stay_where_they_are():
    assert causes_t(snapshot(overlap(2010), 2008), snapshot(overlap(2010))) == {
        Cause.STATISTICS: -6
    }
    assert causes_t(snapshot(LINE, 2007), snapshot(LINE)) == {Cause.SPLICE: -2.5}


def test_a_splice_does_not_give_away_an_anchor_that_one_operator_stands_behind():
    def public(operators):
        grounds = snapshot(surrogate(2010), operators=operators)
        inventory = grounds.compile()
        told = review_disclosure(inventory, grounds, operators={}).public
        return told.sectors[0].emissions_t, told.total.margin_t, list(exposed_categories(inventory))

    assert public(None) == (approx(132), None, [])
    assert public(dict.fromkeys("ABCD", "one")) == (None, None, ["2D3d"])
    # The anchor's 120 t lie in the band of 100 to 150 t.
    grounds = snapshot(surrogate(2010), operators=dict.fromkeys("ABCD", "one"))
    assert blurred(132, grounds.compile().sector(KEY).splice) == approx((137.5, 27.5))


def joins_of(plan):
    by_year = {year: inputs(plan, year) for year in PAINT_T}
    return find_joins(plan, {year: each.sectors() for year, each in by_year.items()}), by_year


@pytest.mark.parametrize(
    ("technique", "given", "expected", "years"),
    [
        (Technique.OVERLAP, {"years": (2010, 2011)}, overlap(2010, 2011), range(2005, 2010)),
        (
            Technique.SURROGATE,
            {"years": (2010,), "series": "paint"},
            surrogate(2010),
            range(2005, 2010),
        ),
        (Technique.INTERPOLATION, {"years": (2006, 2010)}, LINE, range(2007, 2010)),
    ],
)
def test_a_preview_is_what_the_plan_that_it_writes_gives(technique, given, expected, years):
    (join,), by_year = joins_of(UNSPLICED)
    assert (join.year, join.step_pct) == (2010, approx(100 * (120 / 110 - 1)))
    shown = preview(join, Splice(technique=technique, **given), by_year)
    assert (shown.plan, shown.drops_a_method) == (expected, technique is Technique.SURROGATE)
    assert [each.year for each in shown.changed] == list(years)
    assert shown.join.before.emissions_t == sector(expected).emissions_t
    assert [(x.year, x.before.is_spliced) for x in joins_of(expected)[0]] == [(2010, True)]


@pytest.mark.parametrize("entry", [NEW, NEW.replace("first_year = 2010;", "")])
def test_sites_that_begin_to_file_make_a_join_that_a_surrogate_can_bridge(entry):
    (join,), by_year = joins_of(plan_of(entry))
    assert (join.year, join.step_pct) == (2010, None)
    by_paint = Splice(technique=Technique.SURROGATE, years=(2010,), series="paint")
    assert preview(join, by_paint, by_year).plan == surrogate(2010)
    for technique, years in ((Technique.OVERLAP, (2010,)), (Technique.INTERPOLATION, (2009, 2010))):
        with pytest.raises(InputError):
            preview(join, Splice(technique=technique, years=years), by_year)


def test_a_default_that_gives_way_to_the_sites_is_cut_there_and_overlapped():
    entry = f'snap = "{KEY}";method = "remaining-share";series = "paint"'
    plan = plan_of(f'{entry};default = {{ series = "paint", factor = {FACTOR} }}')
    (join,), by_year = joins_of(plan)
    shown = preview(join, Splice(technique=Technique.OVERLAP, years=(2010,)), by_year)
    # The sites collect nothing, so all 200 t of 2010 are emitted, where the default gives 100 t.
    assert (shown.join.before.emissions_t, shown.drops_a_method) == (approx(220), False)
    assert [(x.first_year, x.last_year) for x in shown.plan.sectors] == [(None, 2009), (2010, None)]
    assert "method-changed" in doubts(plan, 2010)
    assert "method-changed" not in doubts(shown.plan, 2010)


def anchor_secrets_t(plan, rows, operators):
    filed = Snapshot(plan=plan, year=2019, balances=tuple(rows), statistics=())
    return {key: g / 1e6 for key, g in anchor_with_secrets(filed, operators).secrets_g.items()}


def test_an_anchors_secrets_are_its_own_years_sums_that_few_operators_stand_behind():
    paint = 'snap = "060108";method = "remaining-share";series = "s";deduct = ["060101"]'
    plan, firms = plan_of(NEW, paint), {"A1": "A", "A2": "A", **{x: x for x in "BCDEF"}}
    # The cars' emissions are even, but one firm buys nearly all of their input.
    cars = [
        site(x, KEY, I1=t, O5=t - 5) for x, t in (("A1", 450), ("A2", 450), ("B", 50), ("C", 50))
    ]
    painters = [site(x, "060108", I1=10) for x in "DEF"]
    lone = [site("A1", KEY, I1=7), site("A2", KEY, I1=8), site("B", KEY, I1=99, year=2020)]

    assert anchor_secrets_t(plan, cars + painters, firms) == {"060108": 1000}
    assert anchor_secrets_t(plan_of(NEW), lone, firms) == {KEY: 15}


def test_each_anchor_year_blurs_a_splice_by_its_own_weight():
    grounds = snapshot(surrogate(2010, 2011), operators=dict.fromkeys("ABCD", "one"))
    result = grounds.compile().sector(KEY)
    # Both lie in the band of 100 to 150 t, and each weighs 220 / 200 / 2.
    assert blurred(result.emissions_t, result.splice) == approx((137.5, 27.5))


@pytest.mark.parametrize(("sites", "secret_t"), [(2, 60), (3, 0)])
def test_with_no_word_on_operators_an_anchor_of_two_sites_is_confidential(sites, secret_t):
    [figure] = sector(surrogate(2010), sites=SITES[:sites]).splice.figures
    assert figure.confidential_t == secret_t


def test_a_splice_after_its_anchors_asks_about_them_in_its_first_year():
    by_paint = splice("surrogate", 2010, 2011, more=', series = "paint"')
    later = f"{BARE};first_year = 2012;{by_paint}"
    plan, figures = plan_of(f"{NEW};last_year = 2011", later), changed(2011, 150)
    asked = doubts(plan, 2012, sites=SITES[:8], statistics=figures)["splice-unsteady"]
    # The ratios are 0.6 and 0.88, around a mean of 0.74.
    assert "38 %" in said(asked.message)


def test_the_working_of_a_splice_gives_its_units_and_its_place_on_the_line():
    def steps(plan, year):
        return {said(x.label): (approx(x.value), x.unit) for x in sector(plan, year).steps}

    by_paint, overlapped = steps(surrogate(2010), 2009), steps(overlap(2010), 2009)
    assert (by_paint["Ratio in 2010"], overlapped["Ratio in 2010"]) == ((0.6, "t/t"), (1.2, ""))
    assert "Mean ratio" not in by_paint
    assert by_paint["Paint in 2010"] == (200, "t")
    assert (25, "%") in steps(LINE, 2007).values()


@pytest.mark.parametrize(
    ("first", "join", "periods"),
    [
        (2008, 2010, [(None, 2008), (2009, 2009), (2010, None)]),
        (2005, 2008, [(None, 2005), (2006, 2007), (2008, 2009), (2010, None)]),
        (2009, 2010, None),
    ],
)
def test_an_interpolation_takes_the_years_between_its_ends_and_keeps_the_rest(first, join, periods):
    line = Splice(technique=Technique.INTERPOLATION, years=(first, join))
    if periods is None:
        with pytest.raises(InputError) as refusal:
            with_splice(UNSPLICED, KEY, join=join, splice=line)
        assert "before 2009" in said(refusal.value.message)
    else:
        plan = with_splice(UNSPLICED, KEY, join=join, splice=line)
        assert [(x.first_year, x.last_year) for x in plan.sectors] == periods
        assert plan_errors(plan, published_library()) == []


def test_a_splice_into_years_with_no_entry_starts_after_the_last_one_and_keeps_its_place():
    coil = 'snap = "060105";method = "facility-sum"'
    plan = plan_of(
        coil, f"{OLD};last_year = 2006", f'{NEW};label_text = "Cars"', coil.replace("5", "6")
    )
    by_paint = Splice(technique=Technique.SURROGATE, years=(2010,), series="paint")
    _, _, spliced, _, last = with_splice(plan, KEY, join=2010, splice=by_paint).sectors
    assert (spliced.first_year, spliced.last_year, last.key) == (2007, 2009, "060106")


def test_a_splice_may_rest_on_ten_years_and_is_checked_in_each_of_its_own():
    def errors(plan):
        return len(plan_errors(plan, published_library()))

    vans = f'snap = "{KEY}";subsector = "vans";ied_activities = 6;method = "facility-sum"'
    assert errors(overlap(*range(2010, 2020))) == 0
    assert errors(overlap(2010, new=f"{NEW};[[sector]];{vans};first_year = 2007;last_year = 2007"))


def test_the_editor_keeps_a_splice_while_the_method_stays():
    entry = overlap(2010).sectors[0]
    same = SectorChoices(approach=entry.method, last_year=2009)
    assert with_choices(entry, same).splice == entry.splice
    assert with_choices(entry, replace(same, approach=Method.FACILITY_SUM)).splice is None


def test_a_join_is_found_for_a_new_factor_and_a_level_that_lacks_something_says_so():
    plan = plan_of(
        'snap = "060105";notation = "NO"',
        f"{OLD};last_year = 2009",
        f"{OLD.replace('500', '450')};first_year = 2010",
    )
    (join,), _ = joins_of(plan)
    (first,), _ = joins_of(plan_of(NEW))

    assert (join.year, join.before.complete, join.step_pct) == (2010, True, approx(-100 * 20 / 110))
    assert (join.is_beginning, first.is_beginning) == (False, True)
    assert (first.before.emissions_t, first.before.complete) == (None, False)
    assert len(lacks_of([first.before, first.before])) == 1


@pytest.mark.parametrize("year", [2008, 2010])
def test_a_line_across_years_with_no_figures_is_no_change_of_method(year):
    assert doubts(LINE, year, known=[2005, 2006, 2010]) == {}
    assert "method-changed" in doubts(UNSPLICED, 2010, known=[2005, 2006, 2010])


def test_a_splice_that_lacks_its_anchor_is_no_change_of_method():
    assert not sector(LINE, 2008, statistics=without(2006)).complete
    assert doubts(LINE, 2008, statistics=without(2006)) == {}


def test_an_index_serves_as_a_surrogate():
    index = [statistic("paint", x, "index", year=at) for at, x in {2009: 95, 2010: 100}.items()]
    assert sector(surrogate(2010), statistics=index).emissions_t == approx(114)


def test_an_anchors_remainder_is_confidential_only_as_far_as_its_sites_go():
    paint = NEW.replace('"facility-sum"', '"remaining-share";series = "paint"')
    grounds = snapshot(surrogate(2010, new=[paint]), operators=dict.fromkeys("ABCD", "one"))
    alone = snapshot(LINE, 2007, sites=SITES[:1]).compile().sector(KEY).splice
    [figure] = sector(surrogate(2010, new=[paint]), sites=SITES[:2]).splice.figures

    assert (figure.emissions_t, figure.confidential_t) == (200, 60)
    assert [each.confidential_t for each in alone.figures] == [0, 30]
    assert grounds.compile().sector(KEY).splice.confidential_t > 0


def test_a_splice_needs_the_same_neighbours_in_its_anchor_year():
    vans = f'snap = "{KEY}";subsector = "vans";ied_activities = 6;method = "facility-sum"'
    beside = overlap(2010, new=f"{NEW};[[sector]];{vans}")
    hosted = 'snap = "060105";notation = "IE";included_in = "060102"'
    elsewhere = surrogate(
        2010,
        old=f'{BARE};includes = "060105"',
        new=(NEW, f"{hosted};first_year = 2010", 'snap = "060102";method = "facility-sum"'),
    )
    assert plan_errors(beside, published_library()) == []
    assert "does not cover" in said(plan_errors(elsewhere, published_library())[0].message)


def test_two_anchors_give_the_splice_an_error_of_its_own():
    # Ratios of 0.6 and 0.66 have a deviation of √0.0018, and Student's t is 12.706.
    upper_t = sector(surrogate(2010, 2011)).interval.upper_t
    assert upper_t == approx(220 * (0.63 + 12.706 * (0.0018 * 3 / 2) ** 0.5))


def test_a_faulty_splice_is_found_after_an_entry_with_none():
    plan = plan_of(NEW, f"{OLD};last_year = 2009;{splice('overlap', 2009)}")
    assert "outside its own period" in said(plan_errors(plan, published_library())[0].message)


def test_an_anchors_secret_is_in_tonnes():
    paint = NEW.replace('"facility-sum"', '"remaining-share";series = "paint"')
    plan = surrogate(2010, new=[paint])
    bigger = changed(2010, 900)
    grounds = snapshot(plan, statistics=bigger, operators=dict.fromkeys("ABCD", "one"))
    # The firm's emissions and its input, of 120 t each.
    assert grounds.compile().sector(KEY).splice.figures[0].confidential_t == 240


def test_an_interpolation_inside_one_entry_keeps_a_single_year_on_either_side():
    plan = plan_of(f"{OLD};first_year = 2006;last_year = 2008")
    line = Splice(technique=Technique.INTERPOLATION, years=(2006, 2008))
    periods = [
        (x.first_year, x.last_year) for x in with_splice(plan, KEY, join=2008, splice=line).sectors
    ]
    assert periods == [(2006, 2006), (2007, 2007), (2008, 2008)]
