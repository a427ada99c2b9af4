"""What the chapter may say of a year: its inputs, its intervals and what its sites show."""

from dataclasses import replace

import pytest

from app.domain.inventory.chapter.comparisons import comparisons
from app.domain.inventory.chapter.key_categories import rank_categories
from app.domain.inventory.chapter.paragraphs import (
    OVERVIEW,
    ParagraphTopic,
    nfr_of_part,
    parts,
    topics_of,
)
from app.domain.inventory.chapter.told import Told, ToldUncertainty
from app.domain.inventory.options import Fill, Options
from app.domain.inventory.snapshot import Snapshot
from app.formats.plans import shipped_plan
from tests.support.chapters import version
from tests.support.inventories import plan_of, site, statistic
from tests.support.messages import said

COIL = 'snap = "060105"; method = "activity-factor"; activity = { series = "s", %s }'
CARS = 'snap = "060101"; method = "facility-sum"; reported_uncertainty_pct = 12'
PAINT = 'snap = "060108"; method = "remaining-share"; series = "s"'
S = statistic("s", 1000)


def year_of(*entries, sites=(), statistics=(S,), rest="", year=2019, **options):
    plan = plan_of(*entries, rest=rest)
    return version(
        Snapshot(
            plan=plan,
            year=year,
            balances=tuple(sites),
            statistics=tuple(statistics),
            options=Options(**options),
        )
    )


def only(*entries, **given):
    return next(iter(year_of(*entries, **given).told.sectors.values()))


def values(inputs):
    return [(x.value, x.interval, [each.table for each in x.citations]) for x in inputs]


def test_a_published_factor_and_its_abatement_come_with_their_tables_and_intervals():
    coil = only(COIL % 'factor = "2D3d.coil", abatement = ["coil.water-based"]')

    assert values(coil.nmvoc_factors) == [(480, (300, 700), ["3-8"]), (75, (50, 100), ["3-20"])]
    factor = coil.factors[0]
    assert (factor.pollutant, factor.correction, factor.filled) == ("NMVOC", None, False)
    assert [(x.id, x.value) for x in coil.statistics] == [("s", 1000)]
    assert (coil.factor.value, coil.factor.margin, coil.activity.key) == (120_000, 0, None)


def test_a_factor_of_another_year_is_marked_and_a_misprint_is_explained():
    foam = COIL.replace("060105", "060304") % 'factor = "fr.polystyrene"'
    known = [statistic("s", 1000, year=2021)]
    sector = only(foam, statistics=known, year=2021, fill=Fill.CARRY)
    [factor] = sector.factors

    assert (factor.value, factor.interval, factor.filled) == (56_600, None, True)
    assert said(factor.correction).startswith("Printed per Mg of VOC")
    assert (sector.emissions.filled, only(foam).emissions.filled) == (True, False)


def test_the_plans_own_values_keep_their_own_intervals():
    def stated(value, unit, bounds=""):
        return f'{{ value = {value}, unit = "{unit}", source = "Survey"{bounds} }}'

    factor = stated(400, "kg/t", ", lower = 350, upper = 450")
    coil = only(COIL % f"factor = {factor}, abatement = [{stated(25, '%')}, {stated(20, '%')}]")

    assert [(x.value, x.interval) for x in coil.factors] == [
        (400, (350, 450)),
        (25, None),
        (20, None),
    ]
    assert said(coil.factors[0].label).startswith("Coil coating: ")
    assert len({each.id for each in coil.factors}) == 3


def test_a_statistic_that_serves_as_a_factor_is_listed_once_under_its_title():
    titles = '[series]; rate = { label_text = "Measured rate" }; s = { label_text = "Coil paint" }'
    known = [S, statistic("rate", 400, "kg/t")]
    coil = only(COIL % 'factor = { series = "rate" }', statistics=known, rest=titles)

    assert [said(x.label) for x in coil.factors] == ["Measured rate"]
    assert [said(x.label) for x in coil.statistics] == ["Coil paint"]


def test_esigs_release_shares_cite_their_table_and_its_corrections_the_text():
    sales = [statistic("esig_industrial_cleaning", 1000), statistic("esig_chlorinated", 0)]
    degreasing = only('nfr = "2D3e"; method = "esig"', statistics=sales)

    assert [(x.value, x.citations[0].table) for x in degreasing.factors if x.value != 100] == [
        (70, "A1.1"),
        (1.11, ""),
        (1.11, ""),
    ]


def test_an_interval_is_told_as_its_reach_on_either_side():
    # 300 to 700 around 480.
    assert only(COIL % 'factor = "2D3d.coil"').uncertainty == ToldUncertainty(
        38, 46, is_partial=True
    )
    assert only(COIL % 'factor = "2D3d.coil"', statistics=[statistic("s", 0)]).uncertainty is None


def test_a_rounded_figure_has_a_coarse_interval_a_blurred_factor_and_no_count_of_sites():
    listed = [site(name, "060101", I1=100, O5=60) for name in "ABC"]
    exact, rounded = (
        only(CARS, sites=[*listed, *more]) for more in ([], [site("D", "060101", I1=100, O5=93)])
    )

    assert (exact.uncertainty, exact.evidence.sites) == (ToldUncertainty(12, 12), 3)
    assert (rounded.uncertainty, rounded.evidence) == (ToldUncertainty(15, 15), None)
    # 128.5 ± 1.5 t on 400 t.
    assert rounded.factor.margin == pytest.approx(321_000 * 1.5 / 128.5)
    assert only(CARS, sites=listed[:1]).factor == Told(key="C")


@pytest.mark.parametrize(("sites", "back_test_pct"), [(6, None), (9, 0)])
def test_a_back_test_is_told_from_three_sites_on(sites, back_test_pct):
    painters = [site(f"P{n}", "060108", I1=50, O6=10) for n in range(sites)]
    paint = only(PAINT, sites=painters)

    assert paint.evidence.back_test_pct == back_test_pct
    assert paint.evidence.coverage_pct == pytest.approx(100 * 40 * sites / 800)
    assert [(x.id, x.value) for x in (*paint.factors, *paint.statistics)] == [("s", 1000)]


def test_other_pollutants_are_told_exactly():
    told = year_of(COIL.replace("060105", "060602") % 'factor = "2G.tobacco"').told
    # 1.8 kg for each tonne of tobacco.
    assert told.total.pollutants_t["NOx"] == Told(value=1.8, complete=False)
    assert ("NMVOC" in told.total.pollutants_t, told.doubts_looked_for) == (False, False)


def test_what_does_not_occur_counts_as_nothing_and_what_is_not_estimated_is_unknown():
    assert [Told(key=key).counted for key in ("NO", "NE", "C")] == [0, None, None]


def test_a_ranking_is_provisional_while_any_category_lacks_something_or_is_in_doubt():
    told = year_of(CARS).told

    def ranked(**last):
        figures = {"2D3a": Told(value=95), "2D3d": Told(**{"value": 5} | last)}
        categories = {x: replace(told.categories[x], emissions=figures[x]) for x in figures}
        year = replace(told, categories=categories)
        return rank_categories(year, year)

    assert [ranked().is_key(nfr) for nfr in ("2D3a", "2D3d", "2G")] == [True, False, False]
    changes = ({}, {"complete": False}, {"in_doubt": True}, {"value": None})
    assert [ranked(**each).is_provisional for each in changes] == [False, True, True, True]


def test_the_overview_has_no_paragraph_on_activity_or_factors():
    assert [nfr_of_part(part) for part in parts()][:2] == [OVERVIEW, "2D3a"]
    assert set(topics_of("2D3a")) - set(topics_of(OVERVIEW)) == {
        ParagraphTopic.ACTIVITY,
        ParagraphTopic.FACTORS,
    }


@pytest.mark.parametrize(("small_t", "listed", "ours_t"), [(7, 3, [128.5]), (7, 0, [])])
def test_the_cross_check_is_made_on_the_figure_as_it_is_told(small_t, listed, ours_t):
    sites = [site(f"S{n}", "060201", I1=100, O5=60) for n in range(listed)]
    sites.append(site("D", "060201", I1=100, O5=100 - small_t))
    sales = [statistic("esig_industrial_cleaning", 100)]
    year = year_of('nfr = "2D3e"; method = "facility-sum"', sites=sites, statistics=sales)
    made = comparisons(year.inventory, year.snapshot, year.told, second=shipped_plan("tier-1"))
    assert [each.ours for each in made] == pytest.approx(ours_t)
