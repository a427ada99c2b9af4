"""Files, the database and a frozen inventory give the same figures, verdicts and doubts."""

import random
from dataclasses import replace

import pytest
from sqlalchemy import event

from app.formats.inventory.document import inventory_document
from app.language.wording import ENGLISH
from app.records.imports.balances import import_balances
from app.records.inventories.compiling import compile_year
from app.records.inventories.options import carry_forward
from app.records.inventories.plans import add_plan, use_plan
from app.records.inventories.statistics import save_statistics
from app.records.publication.freezing import freeze_inventory
from app.records.publication.frozen import get_frozen, result_of
from app.records.publication.tracing import frozen_balances
from app.records.publication.verification import FrozenStanding, recompute_frozen
from app.records.tables.campaigns import Campaign
from tests.support.inventories import plan_of
from tests.support.random_countries import random_country
from tests.support.reviews import reviewed, row


def troubled(seed):
    """Two car makers stop filing, in different years. A painter and a statistic slip."""
    country, chance = random_country(seed), random.Random(seed)
    cars = sorted({x.facility_id for x in country.rows if x.balance.snap == "060101"})
    since = dict(zip(chance.sample(cars, 2), (2018, 2019), strict=True))
    rows = [x for x in country.rows if x.year < since.get(x.facility_id, 2020)]
    slipped = chance.choice([x for x in rows if (x.year, x.balance.snap) == (2019, "060108")])
    flows_g = {flow: grams * 4 for flow, grams in slipped.balance.flows_g.items()}
    rows[rows.index(slipped)] = replace(slipped, balance=replace(slipped.balance, flows_g=flows_g))
    first = country.statistics[2]
    statistics = [replace(x, value=x.value * 3) if x is first else x for x in country.statistics]
    return replace(country, rows=rows, statistics=statistics), min(since, key=since.get)


def told(inventory):
    return inventory_document(replace(inventory, plan_name=""), ENGLISH)


@pytest.mark.parametrize("seed", range(2))
def test_the_three_ways_agree(world, seed):
    country, carried = troubled(seed)
    from_files = reviewed(
        plan_of(*country.entries), country.rows, country.statistics, carried_sites=(carried,)
    )
    assert {"site-in-doubt", "statistic-jump"} <= {each.code for each in from_files.doubts}
    with world.database.writing() as db:
        # A file knows of no campaign, and so of nobody who is due.
        db.delete(db.get(Campaign, 2019))
        import_balances(db, None, country.rows, source="test")
        save_statistics(db, None, country.statistics)
        use_plan(db, None, add_plan(db, None, name="random", text=country.plan_text).key)
        for year in (2018, 2019):
            carry_forward(db, None, year=year, facility_ids=[carried])
        live = compile_year(db, None, year=2019)
        frozen = freeze_inventory(db, world.agency, year=2019, name="First")
    with world.database.reading() as db:
        frozen = get_frozen(db, world.agency, frozen.id)
        assert told(from_files) == told(live) == told(result_of(frozen))
        assert recompute_frozen(db, world.agency, frozen.id).standing is FrozenStanding.REPRODUCED
        cars = live.sector("060101")
        traced = db.execute(frozen_balances(db, frozen, cars)).all()
    assert (len(cars.missing_facilities), {x.year for x in traced}) == (1, {2017, 2019})
    assert sum(x.emissions_g for x in traced) / 1e6 == pytest.approx(cars.emissions_t)


@pytest.mark.once
def test_more_sites_in_trouble_take_no_more_queries(world):
    def queries(sites):
        rows = [row(f"{name}{n}", 2017, "060101", I1=50) for n in range(sites) for name in "AB"]
        rows += [row(f"B{n}", 2019, "060101", I1=50_000) for n in range(sites)]
        statements = []
        with world.database.writing() as db:
            import_balances(db, None, rows, source="test")
        with world.database.reading() as db:
            event.listen(db.connection(), "before_cursor_execute", lambda *_: statements.append(1))
            inventory = compile_year(db, None, year=2019)
            assert sum(each.code == "site-in-doubt" for each in inventory.doubts) == sites
            return len(statements)

    assert queries(2) == queries(20)


def test_history_that_is_imported_afterwards_still_puts_a_site_in_doubt(world):
    for year, input_t in ((2019, 200), (2018, 50)):
        with world.database.writing() as db:
            rows = [row("A", year, "060101", I1=input_t), row("B", year, "060101", I1=year - 1900)]
            import_balances(db, None, rows, source="test")
    with world.database.reading() as db:
        doubts = [x for x in compile_year(db, None, year=2019).doubts if x.facility_id]
    # The car maker's solvent is deducted from no statistic here, so its move is the total's.
    assert [(each.facility_id, each.effect_t) for each in doubts] == [("A", 150)]
