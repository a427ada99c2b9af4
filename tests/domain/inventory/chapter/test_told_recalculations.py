"""What the chapter may say of a recalculation."""

from dataclasses import replace

from app.domain.inventory.chapter.recalculations import may_differ, told_recalculations
from app.domain.inventory.chapter.told import Told
from app.domain.inventory.recalculation.results import Cause
from app.domain.inventory.results import Notation
from tests.support.chapters import version
from tests.support.messages import said
from tests.support.snapshots import estimated, sector, site, snapshot

RUBBER, PVC, TOBACCO = "060305", "060302", "060602"
PLAN = (sector(RUBBER), estimated(PVC, "pvc", 1000), estimated("060103", "paint", 1000))


def country(*emitted_t, plan=PLAN, **statistics):
    rows = [site(f"S{n}", RUBBER, 500, each) for n, each in enumerate(emitted_t)]
    return version(snapshot(plan, rows, statistics={"pvc": 100, "paint": 100} | statistics))


def test_each_category_names_its_own_causes_statistics_and_methods():
    plan = (*PLAN[:2], estimated("060103", "other", 1000))
    found = told_recalculations(
        country(40, 40, 40), country(40, 40, 50, plan=plan, pvc=130, other=105)
    )
    chemicals, coating = found["2D3g"], found["2D3d"]

    assert chemicals.parts_t == {Cause.CORRECTED: 10, Cause.STATISTICS: 30}
    assert chemicals.change == Told(value=40, complete=False)
    assert [(cause, said(label)) for cause, label in chemicals.values] == [
        (Cause.STATISTICS, "Pvc")
    ]
    assert (coating.values, chemicals.methods) == ((), ())
    assert [each.sector for each in coating.methods] == ["060103"]
    assert found.keys() == {"", "2D3g", "2D3d"}


def test_a_factor_that_the_plan_states_is_named_by_its_sector():
    plan = (PLAN[0], estimated(PVC, "pvc", 900), PLAN[2])
    [(cause, _)] = told_recalculations(country(), country(plan=plan))["2D3g"].values
    assert cause is Cause.FACTORS


def test_beside_a_rounded_sector_the_parts_are_rounded_beyond_its_band():
    # The small site's 7 t are told as 8.5 ± 1.5 t on either side, so parts go by tens.
    found = told_recalculations(country(40, 40, 40, 7), country(40, 40, 63, 7, pvc=114))["2D3g"]
    assert found.parts_t == {Cause.CORRECTED: 20, Cause.STATISTICS: 10}
    assert (found.change.value, found.change.margin, found.change.key) == (37, 3, None)


def test_a_change_in_a_withheld_category_is_withheld():
    found = told_recalculations(country(7, plan=PLAN[:1]), country(9, plan=PLAN[:1]))["2D3g"]
    assert (found.change.value, found.change.key) == (None, "C")
    assert found.parts_t == {Cause.CORRECTED: None}


def test_a_site_that_leaves_is_as_protected_as_one_that_arrives():
    more, fewer = country(40, 40, 40, 45), country(40, 40, 40, pvc=130)
    for pair in ((more, fewer), (fewer, more)):
        assert set(told_recalculations(*pair)["2D3g"].parts_t.values()) == {None}
    assert told_recalculations(country(40, 40, 40), more)["2D3g"].parts_t == {Cause.NEW_SITES: 45}


def test_a_new_key_or_verdict_is_a_revision_though_no_figure_moved():
    def keyed(key):
        return country(plan=[sector("060202", None, notation=key)])

    absent, inapplicable = keyed(Notation.NOT_OCCURRING), keyed(Notation.NOT_APPLICABLE)
    assert told_recalculations(absent, inapplicable)["2D3f"].change == Told(value=0)
    assert (
        told_recalculations(absent, keyed(Notation.NOT_ESTIMATED))["2D3f"].change.complete is False
    )
    assert told_recalculations(absent, absent) == {}
    assert not may_differ(absent.inventory, absent.inventory)
    assert may_differ(absent.inventory, inapplicable.inventory)


def test_another_pollutant_alone_is_a_revision():
    before = country(plan=[estimated(TOBACCO, "pvc", "2G.tobacco")])
    tobacco = before.told.categories["2G"]
    more = replace(tobacco, pollutants_t=tobacco.pollutants_t | {"NOx": Told(value=9)})
    after = before._replace(told=replace(before.told, categories={"2G": more}))
    counted = replace(before.inventory.category("2G"), pollutants_t={"NOx": 9})
    categories = (*before.inventory.categories[:-1], counted)

    assert {x: each.pollutants for x, each in told_recalculations(before, after).items()} == {
        "2G": ("NOx",)
    }
    assert may_differ(before.inventory, replace(before.inventory, categories=categories))


def test_the_step_is_the_power_of_ten_above_both_bands():
    # 22 t are told as 25 ± 5 t on either side, so parts go by hundreds.
    found = told_recalculations(country(40, 40, 40, 22), country(40, 40, 103, 22, pvc=130))["2D3g"]
    assert found.parts_t == {Cause.CORRECTED: 100, Cause.STATISTICS: 0}


def test_a_statistic_is_named_only_under_the_category_that_uses_it():
    found = told_recalculations(country(), country(pvc=130, paint=120))
    assert [said(label) for _, label in found["2D3d"].values] == ["Paint"]
