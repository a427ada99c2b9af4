import pytest

from app.domain.inventory.reported import NilReturn
from tests.support.inventories import CARS, codes, compiled, plan_of, site, statistic
from tests.support.messages import said

GONE = site("GONE", "060101", year=2018, I1=100, O6=40)
MAKERS = [site("A", "060307", I1=1000, O7=990), site("B", "060307", I1=3000, O7=2950)]
SCALE_UP = plan_of('snap = "060101"; method = "scale-up"; series = "share"')


def test_a_sector_with_no_report_is_not_estimated_and_one_that_reports_zero_is_zero():
    inventory = compiled([site("Z", "060105", I1=10, O5=10)])
    assert (inventory.sector("060101").emissions_t, inventory.sector("060101").notation) == (
        None,
        "NE",
    )
    assert (inventory.sector("060105").emissions_t, inventory.sector("060105").notation) == (
        0,
        None,
    )


def test_a_missing_site_is_named_and_every_total_above_is_incomplete():
    inventory = compiled([CARS, GONE], plan=plan_of('snap = "060101"; method = "facility-sum"'))
    sector = inventory.sector("060101")
    assert (sector.emissions_t, sector.missing_facilities) == (180, ("GONE",))
    assert "GONE" in said(*sector.missing)
    assert "060101" in said(*inventory.category("2D3d").missing)
    assert "2D3d (Coating applications) is incomplete" in said(*inventory.total.missing)


def test_only_the_chosen_sites_are_carried_forward_and_they_are_marked():
    sites = [CARS, GONE, site("LATE", "060101", year=2018, I1=5)]
    some = compiled(sites, carried_sites=("GONE",)).sector("060101")
    assert (some.emissions_t, some.activity_t, some.reported_emissions_t) == (240, 400, 180)
    assert (some.carried_facilities, some.missing_facilities) == (("GONE",), ("LATE",))
    every = compiled(sites, carry_all_sites=True).sector("060101")
    assert (every.emissions_t, every.complete, codes(every)) == (245, True, ["carried-forward"])


def test_a_site_that_filed_a_nil_return_is_not_missing_and_is_not_carried():
    closed = [NilReturn("GONE", 2019)]
    sector = compiled([CARS, GONE], nil_returns=closed, carry_all_sites=True).sector("060101")
    assert (sector.emissions_t, sector.warnings) == (180, ())


def test_a_site_that_changed_activity_is_named_but_never_carried():
    sites = [CARS, GONE, site("GONE", "060105", I1=100)]
    sector = compiled(sites, carry_all_sites=True).sector("060101")
    assert (sector.emissions_t, codes(sector)) == (180, ["sites-moved"])


def test_a_site_whose_record_fits_no_sector_is_still_missing():
    sector = compiled([CARS, GONE, site("GONE", None, emissions=60)]).sector("060101")
    assert sector.missing_facilities == ("GONE",)


def test_a_record_without_input_leaves_the_emission_factor_unknown():
    sector = compiled([CARS, site("T", "060101", emissions=20)]).sector("060101")
    assert (sector.emissions_t, sector.activity_t, sector.emission_factor_g_per_t) == (
        200,
        None,
        None,
    )


def test_the_site_factor_is_a_ratio_of_sums_over_records_with_an_input():
    inventory = compiled(
        [*MAKERS, site("T", "060307", emissions=500)],
        [statistic("paint_manufacture_solvent", 20, "kt")],
    )
    sector = inventory.sector("060307")
    assert (sector.emissions_t, sector.emission_factor_g_per_t) == (300, 15_000)
    assert [row.facility_id for row in inventory.left_out] == ["T"]


def test_a_site_factor_never_gives_less_than_the_sites_report():
    sector = compiled(MAKERS, [statistic("paint_manufacture_solvent", 2000)]).sector("060307")
    assert (sector.emissions_t, codes(sector)) == (60, ["reported-exceeds-national"])


def test_a_site_factor_needs_both_sites_and_a_statistic():
    assert compiled(MAKERS).sector("060307").notation == "NE"
    alone = compiled([], [statistic("paint_manufacture_solvent", 2000)]).sector("060307")
    assert (alone.notation, codes(alone)) == ("NE", ["no-site-factor"])


def test_scaling_up_divides_by_the_share_and_takes_its_uncertainty():
    share = statistic("share", 60, "%", uncertainty_pct=10)
    sector = compiled([CARS], [share], plan=SCALE_UP).sector("060101")
    assert (sector.emissions_t, sector.activity_t, sector.coverage_pct) == (300, 500, 60)
    assert (sector.interval.lower_t, sector.interval.upper_t) == pytest.approx(
        (180 / 0.66, 180 / 0.54)
    )


@pytest.mark.parametrize(("share_pct", "emissions_t"), [(60, None), (100, 0)])
def test_sites_that_use_nothing_do_not_stand_for_the_others(share_pct, emissions_t):
    idle, share = site("A", "060101", I1=0), statistic("share", share_pct, "%")
    assert compiled([idle], [share], plan=SCALE_UP).sector("060101").emissions_t == emissions_t


def test_a_reporting_share_of_zero_gives_no_estimate():
    sector = compiled([CARS], [statistic("share", 0, "%")], plan=SCALE_UP).sector("060101")
    assert (sector.notation, codes(sector)) == ("NE", ["share-is-zero"])


def test_printing_is_split_by_the_directives_item():
    sites = [
        site("R", "060403", ied_activity=2, I1=100, O8=80),
        site("F", "060403", ied_activity=3, I1=50),
        site("T", "060403", I1=9, emissions=7),
    ]
    inventory = compiled(sites, [statistic("other_printing_solvent", 1000)])
    other = inventory.sector("060403/other")
    assert inventory.sector("060403/rotogravure").emissions_t == 20
    assert (other.emissions_t, other.reported_emissions_t) == (356.068, 50)
    assert inventory.category("2D3h").emissions_t == 376.068
    assert [row.facility_id for row in inventory.left_out] == ["T"]


def test_reports_above_a_top_down_estimate_are_pointed_out_and_not_added():
    sites = [site("A", "060102", I1=50)]
    sector = compiled(sites, [statistic("car_repair_solvent", 40)]).sector("060102")
    assert (sector.emissions_t, codes(sector)) == (40, ["reported-exceeds-estimate"])


def test_reports_in_an_unplanned_sector_are_summed_as_partial():
    inventory = compiled([site("D", "060201", I1=30, O6=10)])
    category = inventory.category("2D3e")
    assert (category.emissions_t, category.complete) == (20, False)
    assert inventory.sector("060201").partial


def test_reports_contradict_a_sector_that_is_said_not_to_occur():
    sector = compiled([CARS], plan=plan_of('snap = "060101"; notation = "NO"')).sector("060101")
    assert (sector.emissions_t, codes(sector)) == (180, ["partial", "notation-contradicted"])


def test_reports_in_a_sector_included_elsewhere_are_not_added_and_say_so():
    sector = compiled(
        [CARS], plan=plan_of('snap = "060101"; notation = "IE"; included_in = "2C1"')
    ).sector("060101")
    assert (sector.notation, codes(sector)) == ("IE", ["reports-not-added"])
