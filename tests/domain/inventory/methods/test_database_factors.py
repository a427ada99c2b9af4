"""Degreasing, dry cleaning, chemical products and printing, from a plan to their emissions."""

from decimal import Decimal

import pytest

from app.domain.errors import InputError
from app.domain.inventory.planning.whole_checks import rulings
from app.domain.reference.library import published_library
from app.domain.reference.own_factors import FactorEntry
from tests.support.inventories import compiled, plan_of, statistic


def entry(code, *factors, abatement=()):
    scope = "snap" if code.isdigit() else "nfr"
    activities = ", ".join(
        f'{{ series = "a{code.lower()}_{place}", factor = "{factor}", '
        f"abatement = {list(abatement)} }}"
        for place, factor in enumerate(factors)
    )
    return f'{scope} = "{code}"; method = "activity-factor"; activity = [{activities}]'


def estimate(code, factor, unit, *abatement):
    plan = plan_of(entry(code, factor, abatement=abatement))
    return compiled(statistics=[statistic(f"a{code.lower()}_0", 1000, unit)], plan=plan).sector(
        code
    )


@pytest.mark.parametrize(
    ("code", "factor", "unit", "abatement", "tier", "emissions_t"),
    [
        ("2D3e", "2D3e.tier-1", "t cleaning products", [], 1, 460),
        ("060201", "2D3e.cleaning-products", "t", ["degreasing.semi-open"], 2, 532.5),
        ("060203", "2D3e.electronics", "t wafers", [], 2, 740),
        ("2D3f", "2D3f.tier-1", "t textiles", [], 1, 40),
        ("060202", "2D3f.textiles", "t textile", ["dry-cleaning.closed"], 2, 19.47),
        ("060202", "2D3f.textiles", "t textile", ["dry-cleaning.wet"], 2, 0),
        ("2D3g", "2D3g.tier-1", "kt paint", [], 1, 10_000),
        (
            "060305",
            "2D3g.tyres",
            "t tyres",
            ["tyres.optimised", "tyres.thermal-oxidation"],
            2,
            1.75,
        ),
        ("060311", "2D3g.adhesive-tape", "million m2", [], 2, 3000),
        ("060314", "2D3g.shoes", "thousand pairs", [], 2, 45),
        ("2D3h", "2D3h.tier-1", "t ink", [], 1, 500),
        ("060403", "2D3h.publication-gravure", "t undiluted ink", [], 2, 300),
    ],
)
def test_a_thousand_units_of_activity(code, factor, unit, abatement, tier, emissions_t):
    sector = estimate(code, factor, unit, *abatement)
    assert (sector.tier, sector.emissions_t) == (tier, pytest.approx(emissions_t))


def test_ink_before_dilution_does_not_pass_for_ink_ready_to_use():
    with pytest.raises(InputError):
        estimate("060403", "2D3h.small-flexography", "t undiluted ink")


@pytest.mark.parametrize(
    ("abatement", "nmvoc_t", "particles_t"),
    [
        (["afterburner"], 0.0264, 3.3),
        (["particles"], 0.66, 0),
        (["afterburner", "particles"], 0.0264, 0),
    ],
)
def test_a_measure_abates_its_own_pollutant_alone(abatement, nmvoc_t, particles_t):
    measures = [f"asphalt-saturant.{name}" for name in abatement]
    sector = estimate("060310", "2D3g.asphalt-saturant", "t asphalt", *measures)
    emitted = [sector.pollutants_t[name] for name in ("NMVOC", "TSP", "Total PAHs")]
    assert emitted == pytest.approx([nmvoc_t, particles_t, 0.00255])
    subtracted = sum(step.value for step in sector.steps if step.role == "subtract")
    assert subtracted == pytest.approx(0.66 - nmvoc_t)


@pytest.mark.parametrize(
    "sector",
    [
        entry("2D3f", "2D3f.tier-1", abatement=["dry-cleaning.closed"]),
        entry("060202", "2D3f.textiles", abatement=["dry-cleaning.closed", "dry-cleaning.wet"]),
        entry("2D3f", "2D3f.tier-1", "2D3f.textiles"),
        entry("2D3g", "2D3g.tier-1", "2D3g.monomer"),
        entry("060310", "2D3g.asphalt", "2D3g.asphalt-coating"),
        entry("060403", "2D3h.publication-gravure", "fr.rotogravure"),
        entry("060403", "2D3h.heatset", "fr.printing.per-ink"),
    ],
)
def test_a_plan_that_abates_or_counts_twice_is_refused(sector):
    with pytest.raises(InputError):
        compiled(plan=plan_of(sector))


def test_factors_for_different_products_stand_together_with_no_question():
    plan = plan_of(
        entry("060201", "2D3e.cleaning-products"),
        entry("060203", "2D3e.electronics"),
        entry("060301", "2D3g.monomer"),
        entry("060303", "2D3g.foam"),
        entry("060305", "2D3g.rubber", "2D3g.tyres"),
        entry("060307", "2D3g.product"),
        entry("060310", "2D3g.asphalt-saturant", "2D3g.asphalt-coating"),
        entry("060403", "2D3h.heatset", "2D3h.publication-gravure", "2D3h.packaging-gravure"),
    )
    assert rulings(plan, published_library()) == []


def test_an_id_that_an_agency_took_before_it_was_published_stays_its_own():
    own = FactorEntry(
        factor_id="2D3f.tier-1",
        source="Invented",
        first_year=2000,
        last_year=None,
        value=Decimal("0.3"),
        unit="kg/person",
        snap="060202",
    ).factor()
    assert published_library().extended_with([own]).factor_values("2D3f.tier-1") == (own,)


def with_key(sector, key):
    return sector.replace("abatement = []", key)


def test_both_factors_for_shoes_are_named_as_they_may_be_one_source():
    plan = plan_of(entry("060314", "2D3g.shoes"), entry("060603", "2G.shoes"))
    assert [(x.code, x.level) for x in rulings(plan, published_library())] == [
        ("double-counting", "warning")
    ]


@pytest.mark.parametrize(("reason", "key"), [("", "NE"), ("No solvent is used.", "NA")])
def test_a_factor_for_ammonia_does_not_vouch_that_tanning_emits_no_nmvoc(reason, key):
    plan = plan_of(with_key(entry("060313", "2D3g.hides:NH3"), f'reason_text = "{reason}"'))
    sector = compiled(statistics=[statistic("a060313_0", 1000)], plan=plan).sector("060313")
    assert (sector.notation, sector.complete) == (key, bool(reason))
    assert sector.pollutants_t == pytest.approx({"NH3": 0.68})


def test_solvent_is_stated_to_be_the_cleaning_product():
    stated = 'conversions = [{ value = 1, unit = "kg cleaning product/kg solvent", source = "x" }]'
    plan = plan_of(with_key(entry("2D3e", "2D3e.tier-1"), stated))
    sold = statistic("a2d3e_0", 1200, "t solvent")
    assert compiled(statistics=[sold], plan=plan).sector("2D3e").emissions_t == 552
