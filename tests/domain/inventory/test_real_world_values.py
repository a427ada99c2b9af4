"""Figures that countries really have raise no doubt, and their slips of unit do."""

import pytest

from tests.support.inventories import plan_of, statistic
from tests.support.messages import said
from tests.support.reviews import doubts, reviewed, row

ALL_EMITTED = '"fr.car-repair"'


def stated(value, unit):
    return f'{{ value = {value}, unit = "{unit}", source = "x" }}'


def sector(snap, *activities):
    return plan_of(
        f'snap = "{snap}"; method = "activity-factor"; activity = [{", ".join(activities)}]'
    )


def content(value, unit, series="s"):
    return f'{{series = "{series}", conversions = [{stated(value, unit)}], factor = {ALL_EMITTED}}}'


@pytest.mark.parametrize(
    ("snap", "value", "unit", "more", "asked"),
    [
        ("060104", 950, "g/kg solvent", "", False),
        ("060104", 0.95, "g/kg solvent", "", True),
        ("060104", 0.95, "% of solvent", "", True),
        ("060105", 15, "g/kg solvent", "", False),
        ("060105", 1000, "g/kg solvent", f", abatement = [{stated(99.5, '%')}]", False),
        ("060307", 5, "g/kg solvent", "", False),
    ],
)
def test_a_factor_that_emits_next_to_none_of_the_solvent(snap, value, unit, more, asked):
    plan = sector(snap, f'{{series = "s", factor = {stated(value, unit)}{more}}}')
    inventory = reviewed(plan, [], [statistic("s", 4000, "t solvent")])
    assert bool(doubts(inventory, "factor-implausible")) == asked


@pytest.mark.parametrize(
    ("value", "per", "asked"),
    [(5, "kg", False), (3, "l", False), (420, "l", False), (0.35, "l", True), (0.35, "kg", True)],
)
def test_a_content_in_kilograms_typed_as_grams(value, per, asked):
    plan = sector("060102", content(value, f"g solvent/{per} paint"))
    inventory = reviewed(plan, [], [statistic("s", 4_000_000, f"{per} paint")])
    assert bool(doubts(inventory, "factor-implausible")) == asked


@pytest.mark.parametrize(("other", "asked"), [(35, 0), (0.35, 2)])
def test_an_emulsion_passes_beside_a_content_that_is_a_percentage(other, asked):
    unit = "% solvent in paint"
    plan = sector("060102", content(0.5, unit), content(other, unit, "gloss"))
    figures = [statistic(name, 4000, "t paint") for name in ("s", "gloss")]
    assert len(doubts(reviewed(plan, [], figures), "factor-implausible")) == asked


@pytest.mark.parametrize(
    ("snap", "factor", "right_t", "slipped_t"),
    [
        ("060103", "2D3d.construction", 45_000, 45),
        ("060103", "fr.construction", 1_500, 1.5),
        ("060108", "2D3d.tier-1.industrial", 12_000, 12),
        ("060202", "2D3f.tier-1", 2_500, 2_500_000),
        ("060601", "2G.fireworks:PM2.5", 1_500, 1_500_000),
        ("060602", "2G.tobacco", 50_000, 5_000_000),
        ("060602", "2G.tobacco", 1_500, 1.5),
    ],
)
def test_what_five_million_people_use_in_a_first_year(snap, factor, right_t, slipped_t):
    def asked(used_t):
        plan = sector(snap, f'{{series = "s", factor = "{factor}"}}')
        figures = [statistic("s", used_t), statistic("population", 5, "million persons")]
        return len(doubts(reviewed(plan, [], figures), "statistic-implausible"))

    assert (asked(right_t), asked(slipped_t)) == (0, 1)


@pytest.mark.parametrize(("solvent_t", "asked"), [(2_000, 0), (60, 0), (2, 1)])
def test_the_solvent_in_industrial_paint_in_a_first_year(solvent_t, asked):
    plan = plan_of(
        'snap = "060108"; method = "remaining-share"; series = "s"; reduction_factor_series = "rf"'
    )
    figures = [
        statistic("s", solvent_t),
        statistic("rf", 10, "%"),
        statistic("population", 4, "million persons"),
    ]
    assert len(doubts(reviewed(plan, [], figures), "statistic-implausible")) == asked


def test_a_doubted_content_names_its_activity():
    unit = "% solvent in paint"
    plan = sector("060102", content(0.5, unit, "primer"), content(0.35, unit, "gloss"))
    names = ("primer", "gloss_production", "gloss_imports", "gloss_exports")
    inventory = reviewed(plan, [], [statistic(name, 4000, "t paint") for name in names])
    found = {said(x.message).split(" is ")[0] for x in doubts(inventory, "factor-implausible")}
    assert found == {"For primer, “Conversion”", "For gloss, “Conversion”"}


def test_a_factor_is_for_one_person():
    activity = f'{{series = "population", factor = {stated(1500, "kg/person")}}}'
    plan = plan_of(f'nfr = "2D3a"; method = "activity-factor"; activity = {activity}')
    inventory = reviewed(plan, [], [statistic("population", 4, "million persons")])
    (found,) = doubts(inventory, "factor-implausible")
    assert "1,500,000 g/person, " in said(found.message)


@pytest.mark.parametrize("persons", [360_000, 5_000_000])
@pytest.mark.parametrize(
    ("snap", "series", "factor", "each", "unit"),
    [
        ("060109", "s", "2D3d.tier-1.other", 0.8, "kg"),
        ("060202", "s", "2D3f.tier-1", 0.6, "kg"),
        ("060403", "s", "2D3h.heatset", 2.4, "kg"),
        ("060408", "s", "2D3a.product.cosmetics", 9, "kg"),
        ("060603", "shoes", "2G.shoes", 4, "pairs"),
        ("060604", "lubricants", "2G.lubricant", 7, "kg"),
    ],
)
def test_a_thousandth_of_what_people_use(snap, series, factor, each, unit, persons):
    def asked(used):
        plan = sector(snap, f'{{series = "{series}", factor = "{factor}"}}')
        figures = [statistic(series, used, unit), statistic("population", persons, "persons")]
        return len(doubts(reviewed(plan, [], figures), "statistic-implausible"))

    assert (asked(each * persons), asked(each * persons / 1000)) == (0, 1)


@pytest.mark.parametrize(
    ("snap", "factor", "amount", "unit"),
    [
        ("060108", '"2D3d.wire"', 30, "t wire"),
        ("060108", '"2D3d.leather"', 25, "t"),
        ("060202", '{ value = 1, unit = "kg/kg solvent", source = "x" }', 0.5, "t"),
        ("060603", '"2G.shoes"', 9_000, "pairs"),
        ("060604", '"2G.pesticide"', 20, "t"),
    ],
)
def test_a_small_trade_is_not_judged_as_what_everyone_uses(snap, factor, amount, unit):
    plan = sector(snap, f'{{series = "s", factor = {factor}}}')
    figures = [statistic("s", amount, unit), statistic("population", 2, "million persons")]
    assert not doubts(reviewed(plan, [], figures), "statistic-implausible")


# The default gives 14,000 t x 40 %, and the remainder (56,000 t - 100 t) x 90 %.
@pytest.mark.parametrize(
    ("solvent_t", "effects_t"), [(1_000, []), (12_000, []), (56_000, [50_310 - 5_600])]
)
def test_more_solvent_than_the_paint_that_holds_it(solvent_t, effects_t):
    plan = plan_of(
        'snap = "060108"; method = "remaining-share"; series = "s";'
        'default = { series = "paint", factor = "2D3d.tier-1.industrial" }'
    )
    figures = [statistic("s", solvent_t), statistic("paint", 14_000)]
    inventory = reviewed(plan, [row("A", 2019, "060108", I1=100, O6=10)], figures)
    found = doubts(inventory, "statistic-implausible")
    assert [each.effect_t for each in found] == pytest.approx(effects_t)


@pytest.mark.parametrize(
    ("snap", "value", "unit", "asked"),
    [
        ("060408", 1.6, "g", 1),
        ("060408", 1.6, "kg", 0),
        ("060104", 0.7, "g", 1),
        ("060201", 0.35, "g", 1),
        ("060201", 12, "g", 0),
        ("060202", 1.5, "g", 0),
    ],
)
def test_grams_a_person_typed_for_kilograms(snap, value, unit, asked):
    factor = f'{{ value = {value}, unit = "{unit}/person", source = "x" }}'
    plan = sector(snap, f'{{series = "population", factor = {factor}}}')
    inventory = reviewed(plan, [], [statistic("population", 6, "million persons")])
    assert len(doubts(inventory, "factor-implausible")) == asked


def test_an_overlap_joins_methods_that_measure_their_activity_differently():
    plan = plan_of(
        'snap = "060306"; last_year = 2018; method = "activity-factor";'
        'activity = { series = "s", factor = "2D3g.pharmaceuticals" };'
        'splice = { technique = "overlap", years = [2019] }',
        'snap = "060306"; first_year = 2019; method = "facility-sum"',
    )
    figures = [statistic("s", 900, year=2018), statistic("s", 1_000)]
    # 540 t of 900 t sold, and then 600 t of the 750 t that the site bought.
    assert not doubts(reviewed(plan, [row("A", 2019, "060306", I1=750, O6=150)], figures))


@pytest.mark.parametrize(
    ("snap", "amount", "unit", "factor", "asked"),
    [
        ("060103", 20_000_000, "l", stated(60, "g/l paint"), False),
        ("060103", 20_000_000, "l", stated(0.06, "g/l paint"), True),
        ("060108", 20_000, "l", stated(60, "g/l paint"), True),
        ("060405", 8_000, "t", '"2D3i.adhesives.per-product"', False),
        ("060405", 8_000, "kg", '"2D3i.adhesives.per-product"', True),
        ("060405", 0, "t", '"2D3i.adhesives.per-product"', False),
        ("060201", 40, "t", '"2D3e.cleaning-products"', False),
        ("060201", 1_500, "kg", '"2D3e.cleaning-products"', True),
        ("060108", 100, "t wire", '"2D3d.wire"', False),
    ],
)
def test_an_everyday_sector_that_emits_under_a_gram_a_person(snap, amount, unit, factor, asked):
    plan = sector(snap, f'{{series = "s", factor = {factor}}}')
    figures = [statistic("s", amount, unit), statistic("population", 5, "million persons")]
    assert bool(doubts(reviewed(plan, [], figures), "statistic-implausible")) == asked


@pytest.mark.parametrize(
    ("snap", "value", "unit", "asked"),
    [
        ("060101", 35, "g/m2", False),
        ("060101", 35, "kg/m2", True),
        ("060101", 0.035, "g/m2", True),
        ("060105", 0.7, "g/m2", False),
    ],
)
def test_a_factor_for_a_coated_area(snap, value, unit, asked):
    plan = sector(snap, f'{{series = "s", factor = {stated(value, unit)}}}')
    inventory = reviewed(plan, [], [statistic("s", 16_000_000, "m2")])
    assert bool(doubts(inventory, "factor-implausible")) == asked


@pytest.mark.parametrize(
    ("snap", "goods", "right_g_per_t", "slipped_g_per_t"),
    [
        ("060301", "product", 30_000, 30),
        ("060302", "product", 4_000, 4),
        ("060302", "PVC", 400, 4),
        ("060304", "product", 15_000, 60),
        ("060307", "paint", 500, 11),
        ("060308", "ink", 30_000, 30),
        ("060310", "product", 700, 0.7),
        ("060401", "product", 850, 850_000),
        ("060404", "product", 800, 0.8),
    ],
)
def test_a_factor_for_goods_under_another_name(snap, goods, right_g_per_t, slipped_g_per_t):
    def asked(value, more=""):
        plan = sector(snap, f'{{series = "s", factor = {stated(value, f"g/t {goods}")}{more}}}')
        return len(doubts(reviewed(plan, [], [statistic("s", 50_000)]), "factor-implausible"))

    assert (asked(right_g_per_t), asked(slipped_g_per_t)) == (0, 1)
    assert not asked(right_g_per_t, f", abatement = [{stated(99, '%')}]")
