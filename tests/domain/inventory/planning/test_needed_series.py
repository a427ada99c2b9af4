from app.domain.inventory.planning.needed_series import needed_series
from app.domain.reference.library import published_library
from tests.support.inventories import plan_of
from tests.support.messages import said

BY_FACTOR = 'snap = "%s"; method = "activity-factor"; activity = { series = "%s", factor = %s }'
DEGREASING = 'nfr = "2D3e"; method = "esig"'
NO_CROSS_CHECK = "[esig]; cross_check = false"


def needs(*entries, rest=NO_CROSS_CHECK, year=None):
    plan = plan_of(*entries, rest=rest)
    return {each.series: each for each in needed_series(plan, published_library(), year=year)}


def test_each_series_comes_with_a_unit_that_fits_and_only_goods_are_traded():
    found = needs(
        'snap = "060101"; method = "scale-up"; series = "share"',
        'snap = "060307"; method = "site-factor"; series = "solvent"',
        BY_FACTOR % ("060107", "paint", '{ series = "rate", unit = "g/kg" }'),
        BY_FACTOR % ("060102", "population", '{ series = "each" }'),
        BY_FACTOR % ("060103", "people", '{ value = 1, unit = "kg/capita", source = "x" }'),
    )
    assert {name: (each.unit, each.may_be_traded) for name, each in found.items()} == {
        "share": ("%", False),
        "solvent": ("t solvent", True),
        "paint": ("t", True),
        "rate": ("g/kg", False),
        "population": ("persons", True),
        "each": ("", False),
        "people": ("persons", False),
    }


def test_a_year_needs_only_the_series_of_its_own_entries():
    entries = [
        f'snap = "060307"; method = "site-factor"; series = "{name}"; {period}'
        for name, period in (("old", "last_year = 2018"), ("new", "first_year = 2019"))
    ]
    assert ([*needs(*entries)], [*needs(*entries, year=2019)]) == (["old", "new"], ["new"])


def test_esig_needs_the_sales_of_its_own_category_and_requires_those_with_a_release_share():
    found = needs(DEGREASING)
    assert {name: each.required for name, each in found.items()} == {
        "esig_industrial_cleaning": True,
        "esig_chlorinated": False,
    }
    assert "cleaning" in said(found["esig_industrial_cleaning"].label)
    stated = '; releases = { chlorinated = { value = 10, unit = "%", source = "x" } }'
    assert needs(DEGREASING, rest=NO_CROSS_CHECK + stated)["esig_chlorinated"].required


def test_an_importer_needs_all_sales_as_its_share_of_the_surplus_is_set_against_them():
    importer = '; exporters_surplus = "surplus"; importers_population = "importers"'
    found = needs(DEGREASING, rest=NO_CROSS_CHECK + importer)
    assert {"esig_polymers", "surplus", "importers", "population"} <= found.keys()


def test_the_cross_check_adds_what_may_be_left_out():
    scope = '; out_of_scope = { series = "outside" }'
    found = needs(DEGREASING, rest="[esig]; cross_check = true" + scope)
    required = [found[x].required for x in ("esig_industrial_cleaning", "esig_polymers", "outside")]
    assert required == [True, False, False]
    assert "outside" not in needs(DEGREASING, rest=NO_CROSS_CHECK + scope)


def test_what_only_stands_in_or_splits_is_asked_for_but_not_required():
    derived = 'otherwise = { series = "paint", conversions = [{ series = "content" }] }'
    entry = BY_FACTOR % ("060102", "solvent", f'"fr.car-repair", {derived}')
    found = needs(entry + '; months = { series = "sales" }', DEGREASING)
    required = [name for name, each in found.items() if each.required]

    assert required == ["solvent", "esig_industrial_cleaning"]
    assert ([*found][-2:], "sales_12" in found) == (["paint", "content"], True)
