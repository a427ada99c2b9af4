from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import TypeAdapter

from app.domain.inventory.esig_values import EsigValues, published_esig, sales_series
from app.domain.inventory.options import Options
from app.domain.inventory.plan import Method
from app.domain.inventory.recalculation.explanation import explain_recalculation
from app.domain.inventory.recalculation.results import Amount, Cause, Recalculation, SiteChange
from app.domain.inventory.results import Notation
from app.domain.inventory.snapshot import Snapshot
from app.domain.reference.esig import EsigCorrections
from app.domain.reference.library import published_library
from app.language.wording import ENGLISH
from tests.support.builders import tonnes
from tests.support.inventories import plan_of, statistic
from tests.support.snapshots import PAINT, PAINT_SITES, estimated, sector, site, snapshot


def parts_t(explained):
    return {part.cause: part.change_g / 1e6 for part in explained.parts}


def line(explained, code):
    return next(each for each in (*explained.sectors, *explained.categories) if each.code == code)


def test_a_snapshot_keeps_its_own_esig_values_and_their_change_counts_as_factors():
    def with_coverage(coverage):
        use = replace(published_esig().uses[0], release_pct=100, lower_pct=None, upper_pct=None)
        esig = EsigValues(
            (replace(use, nfr_shares_pct={"2D3d": 100}),), EsigCorrections(1, coverage)
        )
        sales = statistic(sales_series(use.id), 100)
        plan = plan_of('nfr="2D3d";method="esig"')
        return Snapshot(plan=plan, year=2019, statistics=(sales,), esig=esig)

    [part] = explain_recalculation(with_coverage(1), with_coverage(2)).parts
    assert (part.cause, part.change_g) == (Cause.FACTORS, 100_000_000)


def test_an_inventory_does_not_differ_from_itself_in_another_order():
    explained = explain_recalculation(snapshot(), snapshot(balances=reversed(PAINT_SITES)))
    assert (explained.parts, explained.total.difference_g, explained.caveats) == ((), 0, ())


def test_one_correction_and_one_revised_statistic_are_the_only_causes_named():
    corrected = (site("CAR", "060101", 350, 200, 20), *PAINT_SITES[1:])
    after = snapshot(balances=corrected, statistics={"paint": 1100, "unused": 5})
    explained = explain_recalculation(snapshot(), after)

    # The car plant emits 20 t more, and its extra 50 t of input leaves the remainder: −50 × 0.86.
    assert parts_t(explained) == {Cause.CORRECTED: 20 - 43, Cause.STATISTICS: 86}
    correction, statistics = explained.parts
    assert correction.sites == (
        SiteChange(facility_id="CAR", before_g=tonnes(180), after_g=tonnes(200)),
    )
    assert [(each.key, each.before, each.after) for each in statistics.values] == [
        ("paint", Amount(1000, "t"), Amount(1100, "t"))
    ]
    assert line(explained, "060108").parts_g == {
        Cause.CORRECTED: tonnes(-43),
        Cause.STATISTICS: tonnes(86),
    }
    assert line(explained, "2D3d").difference_g == tonnes(63)
    adapter = TypeAdapter(Recalculation)
    assert adapter.validate_json(adapter.dump_json(explained)) == explained


def test_between_two_years_each_site_statistic_and_yearly_factor_has_its_part():
    plan = (sector("060305"), estimated("060304", "foam", "fr.polystyrene"))
    old = [site(name, "060305", 100, 40, year=2010) for name in ("SAME", "GROWN", "GONE")]
    new = [site("SAME", "060305", 100, 40), site("GROWN", "060305", 100, 45)]
    explained = explain_recalculation(
        snapshot(plan, old, year=2010, statistics={"foam": 1000}),
        snapshot(plan, [*new, site("NEW", "060305", 10, 7)], statistics={"foam": 2000}),
    )
    # France's factor for polystyrene foam is 57.9 kg/t in 2010, and 56.6 kg/t in 2019.
    assert parts_t(explained) == {
        Cause.CORRECTED: 5,
        Cause.NEW_SITES: 7,
        Cause.MISSING_SITES: -40,
        Cause.STATISTICS: 57.9,
        Cause.FACTORS: -2.6,
    }
    named = [[each.facility_id for each in part.sites] for part in explained.parts[:3]]
    assert named == [["GROWN"], ["NEW"], ["GONE"]]
    assert ENGLISH.text(explained.parts[0].label) == "Sites that filed in both years"
    [factor] = explained.parts[-1].values
    assert (factor.key, factor.before.value, factor.after.value) == ("fr.polystyrene", 57900, 56600)


def test_a_factor_that_the_plan_pins_to_one_year_does_not_change_with_the_year():
    plan = [estimated("060304", "foam", "fr.polystyrene@2010")]
    years = (snapshot(plan, (), year=year, statistics={"foam": 1000}) for year in (2010, 2019))
    assert explain_recalculation(*years).parts == ()


def test_carrying_a_site_forward_is_explained_under_missing_sites():
    balances = [site("A", "060305", 100, 40), site("LATE", "060305", 50, 30, year=2018)]
    before = snapshot([sector("060305")], balances)
    [part] = explain_recalculation(
        before, replace(before, options=Options(carry_all_sites=True))
    ).parts
    assert (part.cause, part.change_g) == (Cause.MISSING_SITES, tonnes(30))
    assert part.sites == (
        SiteChange(facility_id="LATE", before_g=None, after_g=tonnes(30), carried=True),
    )


def test_a_site_falls_under_one_cause_even_if_its_new_record_cannot_be_placed():
    balances = [site("A", None, 100, 40), site("A", "060305", 50, 30, year=2018)]
    after = snapshot([sector("060305")], balances, options=Options(carry_all_sites=True))
    explained = explain_recalculation(snapshot([sector("060305")], ()), after)
    assert parts_t(explained) == {Cause.NEW_SITES: 30}


def test_a_revised_library_factor_is_a_change_of_factor():
    before = snapshot([estimated("060302", "pvc", "fr.pvc")], (), statistics={"pvc": 1000})
    library = published_library()
    doubled = tuple(replace(each, value=2 * each.value) for each in library.factors)
    explained = explain_recalculation(
        before, replace(before, library=replace(library, factors=doubled))
    )
    assert parts_t(explained) == {Cause.FACTORS: 4.375}
    assert [each.key for each in explained.parts[0].values] == ["fr.pvc"]


def test_a_value_stated_in_the_plan_is_a_factor_and_a_note_is_no_change_of_method():
    before, after = (
        snapshot([estimated("060302", "pvc", factor, note_text=note)], (), statistics={"pvc": 1000})
        for factor, note in ((4, ""), (5, "Revised"))
    )
    explained = explain_recalculation(before, after)
    assert parts_t(explained) == {Cause.FACTORS: 1}
    assert explained.parts[0].values[0].after == Amount(5, "kg/t")


def test_a_statistic_that_goes_with_its_method_is_no_cause_of_its_own():
    plan = (estimated("060305", "rubber", 100, last_year=2018), sector("060305", first_year=2019))
    explained = explain_recalculation(
        snapshot(
            plan, [site("A", "060305", 90, 70, year=2018)], year=2018, statistics={"rubber": 1000}
        ),
        snapshot(plan, [site("A", "060305", 90, 70)], statistics={}),
    )
    assert parts_t(explained) == {Cause.METHOD: 70 - 100}
    [change] = explained.parts[0].methods
    assert (change.before, change.after) == (Method.ACTIVITY_FACTOR, Method.FACILITY_SUM)


def test_a_statistic_that_the_earlier_plan_cannot_read_is_counted_with_the_method():
    explained = explain_recalculation(
        snapshot([estimated("060305", "rubber", 100)], (), statistics={"rubber": 1000}),
        snapshot(
            [sector("060305", Method.SCALE_UP, series="rubber")],
            [site("A", "060305", 90, 70)],
            statistics={"rubber": (50, "%")},
        ),
    )
    assert parts_t(explained) == {Cause.NEW_SITES: 0, Cause.METHOD: 140 - 100}
    assert "do not fit the earlier plan" in ENGLISH.text(explained.caveats[-1])


@pytest.mark.parametrize(("sign", "words"), [(1, "not a rise"), (-1, "not a fall")])
def test_a_sector_that_one_side_does_not_estimate_is_no_change_in_emissions(sign, words):
    explained = explain_recalculation(*[snapshot(statistics={}), snapshot()][::sign])
    paint = line(explained, "060108")
    unknown = paint.before if sign > 0 else paint.after
    assert (unknown.emissions_g, unknown.notation) == (None, Notation.NOT_ESTIMATED)
    assert not paint.comparable
    assert parts_t(explained) == {Cause.STATISTICS: sign * 400}
    assert explained.total.coverage_g == sign * tonnes(400)
    assert words in ENGLISH.text(explained.caveats[0])
    assert line(explained, "2D3f").difference_g is None


@st.composite
def snapshots(draw):
    year = draw(st.sampled_from([2010, 2019]))
    amounts = st.integers(1, 300)
    balances = st.builds(
        lambda name, snap, kept, emitted, ago: site(
            name, snap, kept + emitted, emitted, kept, year=year - ago
        ),
        st.sampled_from("ABCDEF"),
        st.sampled_from(["060101", "060105", "060108", "060307", "060201", None]),
        amounts,
        amounts,
        st.sampled_from([0, 0, 1]),
    )
    paint_making = [sector("060307"), sector("060307", Method.SITE_FACTOR, series="making")]
    foam = estimated("060304", "foam", draw(st.sampled_from(["fr.polystyrene", 7, 11])))
    return snapshot(
        (*PAINT, draw(st.sampled_from(paint_making)), foam),
        draw(st.lists(balances, max_size=12)),
        year=year,
        statistics=draw(
            st.dictionaries(st.sampled_from(["paint", "making", "foam"]), st.integers(0, 5000))
        ),
        options=Options(carry_all_sites=draw(st.booleans())),
    )


@given(snapshots(), snapshots())
def test_the_parts_add_up_to_the_difference_at_every_level(before, after):
    explained = explain_recalculation(before, after)
    for each in (explained.total, *explained.categories, *explained.sectors):
        assert sum(each.parts_g.values()) == (each.difference_g or 0)
    for part in explained.parts:
        for lines in (explained.categories, explained.sectors):
            assert sum(each.parts_g.get(part.cause, 0) for each in lines) == part.change_g
        assert part.sites or part.values or part.methods
    first_t, last_t = (side.compile().total.emissions_t or 0 for side in (before, after))
    total_g = sum(part.change_g for part in explained.parts)
    assert total_g == (explained.total.difference_g or 0)
    assert total_g == pytest.approx(1e6 * (last_t - first_t), abs=len(explained.sectors))
