import pytest

from app.domain.errors import InputError
from app.domain.inventory.options import Stop
from app.domain.inventory.planning.editing import open_gaps, with_accepted_gaps
from app.domain.inventory.reported import NilReturn
from app.domain.inventory.shortfalls import shortfalls
from app.domain.inventory.summing import sum_reports
from tests.support.inventories import codes, compiled, plan_of, site, statistic
from tests.support.reviews import reviewed, row

SUMS = plan_of(
    'snap = "060101"; includes = ["060105"]; method = "facility-sum"',
    'snap = "060201"; method = "facility-sum"',
)
PAINT = plan_of('snap = "060108"; method = "remaining-share"; series = "paint"')
DRY = 'snap = "060202"; method = "facility-sum"'
STAYS = site("B", "060101", I1=10)


def car(year, snap="060101", I1=100):  # noqa: N803
    return site("A", snap, year=year, I1=I1)


@pytest.mark.parametrize(
    ("history", "nil_year", "is_missing"),
    [
        ([car(2010)], None, True),
        ([car(2016), car(2019)], None, False),
        ([car(2016)], 2017, False),
        ([car(2016)], 2019, False),
        ([car(2016)], 2020, True),
        ([car(2018)], 2017, True),
        ([car(2016), car(2017, I1=0)], None, False),
        ([car(2016), car(2020)], None, True),
        ([car(2018), car(2019, "060201")], None, False),
        ([car(2016), car(2017, "060201")], None, False),
        ([car(2018), car(2019, "060201", I1=0)], None, True),
        ([car(2018), car(2018, "060201"), car(2019, "060201")], None, True),
        ([car(2018), site("A", None, emissions=5)], None, True),
        ([car(2018), car(2018, "060105"), car(2019)], None, True),
    ],
)
def test_an_activity_is_missing_until_it_is_accounted_for(history, nil_year, is_missing):
    nil_returns = [NilReturn("A", nil_year)] if nil_year else []
    cars = compiled([STAYS, *history], plan=SUMS, nil_returns=nil_returns).sector("060101")
    assert (cars.missing_facilities, cars.complete) == (("A",) * is_missing, not is_missing)


@pytest.mark.parametrize(("last_year", "absent"), [(2018, 0), (2019, 1)])
def test_a_closed_site_owes_its_last_year_and_no_other(last_year, absent):
    reported = sum_reports([car(2017)], plan=SUMS, year=2019, closed={"A": last_year})
    assert len(reported.absent) == absent


def test_only_the_activity_that_is_absent_is_carried_and_from_its_last_year():
    history = [car(2015, "060105", I1=7), car(2017, "060105", I1=40), car(2017), car(2019)]
    cars = compiled(history, plan=SUMS, carry_all_sites=True).sector("060101")
    assert (cars.emissions_t, cars.carried_rows(2019)) == (140, [("A", 2017, "060105")])


@pytest.mark.parametrize(
    ("stop", "emissions_t"),
    [
        (Stop(facility_id="A"), 10),
        (Stop(facility_id="A", snap="060101", year=2018), 10),
        (Stop(facility_id="A", snap="060101", year=2017), 110),
        (Stop(facility_id="A", snap="060105", year=2018), 110),
        (Stop(facility_id="other"), 110),
    ],
)
def test_a_stop_holds_until_the_site_files_again_and_is_never_carried(stop, emissions_t):
    inventory = compiled([STAYS, car(2017)], plan=SUMS, stops=(stop,), carry_all_sites=True)
    assert inventory.sector("060101").emissions_t == emissions_t


@pytest.mark.parametrize(("destroyed_t", "is_complete"), [(18, True), (18.1, False)])
def test_an_absent_site_matters_to_the_remainder_above_two_per_cent(destroyed_t, is_complete):
    # The sector is 900 t, and carrying takes off just what the absent site destroyed.
    sites = [
        site("B", "060108", I1=100, O6=10),
        site("A", "060108", year=2018, I1=50, O6=5, O5=destroyed_t),
    ]
    paint = compiled(sites, [statistic("paint", 1000)], plan=PAINT).sector("060108")
    assert (paint.complete, paint.missing_facilities) == (is_complete, ("A",))


def test_a_site_that_sets_the_factor_is_missing_too():
    plan = plan_of('snap = "060307"; method = "site-factor"; series = "made"')
    sites = [site("B", "060307", I1=100, O7=99), site("A", "060307", year=2018, I1=100, O7=97)]
    made = [statistic("made", 1000)]
    assert not compiled(sites, made, plan=plan).sector("060307").complete
    assert compiled(sites, made, plan=plan, carry_all_sites=True).total.emissions_t == 20


@pytest.mark.parametrize(("first_year", "is_complete"), [(2019, True), (2018, False)])
def test_no_says_what_became_of_a_site_only_if_it_starts_after_it(first_year, is_complete):
    plan = plan_of(f'snap = "060202"; notation = "NO"; first_year = {first_year}')
    assert compiled([car(2018, "060202")], plan=plan).category("2D3f").complete == is_complete


def test_a_gap_counts_as_accounted_for_only_with_a_reason_and_shows_on_every_total():
    entry = 'snap = "060202"; notation = "NE"; note_text = "Later."'
    assert not compiled(plan=plan_of(entry)).category("2D3f").complete
    assert not compiled(plan=plan_of(f'{entry}; accepted_gap_text = " "')).category("2D3f").complete

    accepted = plan_of(f'{entry}; accepted_gap_text = "Tiny."')
    inventory = compiled(plan=accepted)
    category = inventory.category("2D3f")
    assert (category.notation, category.complete) == ("NE", True)
    assert len({len(x.gaps) for x in (inventory.sector("060202"), category, inventory.total)}) == 1
    assert len(category.gaps) == 1
    assert not compiled([car(2019, "060202")], plan=accepted).category("2D3f").complete


def test_a_code_that_another_category_includes_is_as_complete_as_its_host():
    plan = plan_of('snap = "060201"; includes = ["060202"]; method = "facility-sum"')
    whole = compiled([car(2019, "060201")], plan=plan).category("2D3f")
    assert (whole.notation, whole.complete) == ("IE", True)
    assert not compiled(plan=plan).category("2D3f").complete


def test_an_ie_needs_a_place_that_holds_its_sites():
    host = 'snap = "060201"; method = "facility-sum"'
    nowhere = plan_of(host, 'snap = "060202"; notation = "IE"')
    assert not compiled(plan=nowhere).category("2D3f").complete
    named = plan_of(host, 'snap = "060202"; notation = "IE"; included_in = "060201"')
    assert compiled([car(2019, "060201")], plan=named).category("2D3f").complete
    assert not compiled([car(2019, "060202")], plan=named).category("2D3f").complete


def test_a_split_code_needs_an_entry_for_its_rest():
    gravure = 'snap = "060403"; subsector = "a"; ied_activities = [2]; method = "facility-sum"'
    press = [site("P", "060403", ied_activity=2, I1=10)]
    plan = plan_of(gravure)
    assert not compiled(press, plan=plan).category("2D3h").complete
    accepted = with_accepted_gaps(plan, year=2019, codes=["060403"], reason="No statistic.")
    assert compiled(press, plan=accepted).category("2D3h").complete


def test_an_accepted_gap_fills_just_the_years_that_no_entry_stands_for():
    plan = plan_of(f"{DRY}; last_year = 2010", f"{DRY}; first_year = 2021")
    assert "060202" in dict(open_gaps(compiled(plan=plan)))
    gap = with_accepted_gaps(plan, year=2019, codes=["060202"], reason="Lost.").sectors[-1]
    assert (gap.first_year, gap.last_year) == (2011, 2020)
    with pytest.raises(InputError):
        with_accepted_gaps(plan, year=2010, codes=["060202"], reason="It has a method.")


@pytest.mark.parametrize(("emitted_t", "is_complete"), [(810, True), (811, False)])
def test_a_statistic_covers_a_left_out_record_as_far_as_its_remainder_goes(emitted_t, is_complete):
    sites = [site("B", "060108", I1=100, O6=10), site("T", "060108", emissions=emitted_t)]
    paint = compiled(sites, [statistic("paint", 1000)], plan=PAINT).sector("060108")
    assert paint.complete == is_complete


def test_a_record_with_no_code_may_belong_to_any_sum_of_sites_until_that_is_accepted():
    people = 'nfr = "2D3a"; method = "activity-factor"; activity = { series = "population", '
    plan = plan_of(DRY, people + 'factor = "2D3a.per-capita.western-europe" }')
    sites = [car(2019, "060202"), site("T", None, emissions=5)]
    population = [statistic("population", 1000, "persons")]
    inventory = compiled(sites, population, plan=plan)
    assert [inventory.category(nfr).complete for nfr in ("2D3a", "2D3f")] == [True, False]
    plan = with_accepted_gaps(plan, year=2019, codes=["no-activity"], reason="Refineries.")
    cleaning = compiled(sites, population, plan=plan).category("2D3f")
    assert (cleaning.complete, len(cleaning.gaps)) == (True, 1)


def test_an_estimate_below_what_its_sites_report_is_incomplete():
    plan = plan_of(
        'snap = "060102"; method = "activity-factor";'
        'activity = { series = "repair", factor = "fr.car-repair" }'
    )
    sector = compiled([car(2019, "060102")], [statistic("repair", 99)], plan=plan).sector("060102")
    assert (sector.complete, codes(sector)) == (False, ["reported-exceeds-estimate"])


def test_shortfalls_come_largest_first():
    rows = [row("A", 2018, "060101", I1=30), row("D", 2018, "060201", I1=70)]
    found = shortfalls(reviewed(SUMS, rows))
    assert [(each.code, each.part.missing_t) for each in found[:2]] == [
        ("060201", 70),
        ("060101", 30),
    ]


@pytest.mark.parametrize(("stopped", "emissions_t"), [("AB", 0), ("A", None)])
def test_a_sum_whose_every_site_has_stopped_is_nothing(stopped, emissions_t):
    sites = [car(2018), site("B", "060101", year=2018, I1=10)]
    stops = tuple(Stop(facility_id=each) for each in stopped)
    cars = compiled(sites, plan=SUMS, stops=stops).sector("060101")
    assert (cars.emissions_t, cars.complete) == (emissions_t, emissions_t is not None)
