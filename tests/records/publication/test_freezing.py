from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from decimal import Decimal

import pytest
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from app.domain.errors import InputError
from app.domain.inventory.plan import Activity, Method, Parameter, Plan, PlanSector, Technology
from app.domain.inventory.recalculation.results import Cause
from app.domain.reference.library import published_library
from app.domain.reference.own_factors import FactorEntry
from app.formats.plans import write_plan
from app.records.errors import ConflictError, ForbiddenError
from app.records.inventories.compiling import compile_year
from app.records.inventories.factors import add_factors, replace_factor
from app.records.inventories.options import carry_forward
from app.records.inventories.plans import add_plan, use_plan
from app.records.inventories.statistics import save_statistics
from app.records.publication.comparing import compare_inventories
from app.records.publication.freezing import freeze_inventory
from app.records.publication.frozen import (
    frozen_area_totals,
    get_frozen,
    grounds_of,
    library_of,
    result_of,
)
from app.records.publication.tracing import frozen_balances
from app.records.publication.verification import FrozenStanding, recompute_frozen
from app.records.upkeep.verification import find_alterations
from tests.support.builders import tonnes
from tests.support.command_line import solvent_ledger
from tests.support.frozen_country import Country
from tests.support.inventories import statistic
from tests.support.messages import said
from tests.support.world import OTHER_SITE, SITE, YEAR


@pytest.fixture
def country(world):
    return Country(world)


def test_a_correction_and_a_revised_statistic_leave_the_first_alone_and_are_the_two_causes(country):
    first = country.freeze()
    country.correct()
    country.set_national(1100)
    second = country.freeze("Second")
    with country.database.reading() as db:
        results = [result_of(get_frozen(db, country.agency, each)) for each in (first, second)]
        assert [each.total.emissions_t for each in results] == [590, 686]
        assert results[1] == compile_year(db, None, year=YEAR)
        assert recompute_frozen(db, country.agency, first).standing is FrozenStanding.REPRODUCED
        assert list(find_alterations(db)) == []
        for after in (str(second), f"live-{YEAR}"):
            compared = compare_inventories(db, country.agency, before=str(first), after=after)
            corrected, statistics = compared.explained.parts
            # 100 t more solvent, of which 1 − Rf = 86 % is emitted.
            assert (corrected.cause, corrected.change_g) == (Cause.CORRECTED, tonnes(10))
            assert (statistics.cause, statistics.change_g) == (Cause.STATISTICS, tonnes(86))
            assert [site.facility_id for site in corrected.sites] == [SITE]
            assert [value.key for value in statistics.values] == ["industrial_paint_solvent"]


def test_the_database_refuses_to_change_a_frozen_inventory(country):
    country.freeze()
    for table, change in {
        "frozen_inventories": "name = 'x'",
        "frozen_revisions": "operator = 'x'",
        "frozen_libraries": "content_json = ''",
    }.items():
        for statement in (f"UPDATE {table} SET {change}", f"DELETE FROM {table}"):
            with pytest.raises(DBAPIError, match="append-only"), country.database.writing() as db:
                db.execute(text(statement))


@pytest.mark.only_on("sqlite")
def test_verify_names_an_altered_inventory_which_then_cannot_be_published(country):
    frozen_id = country.freeze()
    altered = "Frozen inventory 2019-F1, “First”, has been altered."
    with country.database.writing() as db:
        for table in ("frozen_inventories", "frozen_revisions", "frozen_libraries"):
            db.execute(text(f"DROP TRIGGER {table}_no_update"))
            db.execute(text(f"DROP TRIGGER {table}_no_delete"))
    for statement, finding in {
        "UPDATE frozen_inventories SET emissions_t = 1": altered,
        "UPDATE frozen_inventories SET result_json = 'unreadable'": altered,
        "UPDATE frozen_inventories SET terms_json = replace(terms_json, '1000', '900')": altered,
        "UPDATE frozen_libraries SET content_json = content_json || ' '": altered,
        "DELETE FROM frozen_revisions WHERE facility_id = 'B3'": altered,
        "DELETE FROM frozen_revisions; DELETE FROM frozen_inventories": (
            "Frozen inventory number 1 is gone."
        ),
    }.items():
        with country.database.transaction(writes=True) as db:
            for each in statement.split(";"):
                db.execute(text(each))
            assert said(*find_alterations(db)).startswith(f"{finding} The table frozen_")
    with country.database.writing() as db:
        db.execute(text("UPDATE frozen_revisions SET area = 'S'"))
    outcome = solvent_ledger("verify")
    assert (outcome.exit_code, outcome.stdout.splitlines()[0]) == (1, altered)
    with pytest.raises(ConflictError):
        country.publish(frozen_id)


@pytest.mark.once
def test_the_factors_themselves_are_kept_so_a_later_library_changes_nothing(world):
    entry = FactorEntry(
        factor_id="own.homes",
        source="A survey",
        first_year=2010,
        last_year=None,
        value=Decimal(2),
        unit="kg/capita",
        nfr="2D3a",
    )
    with world.database.writing() as db:
        add_factors(db, None, [entry])
        sector = PlanSector(
            nfr="2D3a",
            method=Method.ACTIVITY_FACTOR,
            activities=(
                Activity(
                    series="population",
                    technologies=(Technology(factor=Parameter(id=entry.factor().id)),),
                ),
            ),
        )
        plan = write_plan(Plan(name="homes", sectors=(sector,)))
        use_plan(db, None, add_plan(db, None, name="homes", text=plan).key)
        save_statistics(db, None, [statistic("population", 1_000_000, "persons")])
        frozen = freeze_inventory(db, world.agency, year=YEAR, name="First")
        replace_factor(db, None, 1, replace(entry, value=Decimal(3)))
    with world.database.reading() as db:
        assert recompute_frozen(db, world.agency, frozen.id).standing is FrozenStanding.REPRODUCED
        assert library_of(db, frozen) == published_library().extended_with([entry.factor()])
        compared = compare_inventories(db, world.agency, before="1", after=f"live-{YEAR}")
    [part] = compared.explained.parts
    assert (frozen.emissions_t, part.cause, part.change_g) == (2000, Cause.FACTORS, tonnes(1000))


def test_of_last_year_it_keeps_the_absent_site_whose_figures_are_carried(country):
    country.file("CAR", OTHER_SITE, year=YEAR - 1, like="CAR")
    with country.database.writing() as db:
        carry_forward(db, None, year=YEAR, facility_ids=[OTHER_SITE])
    frozen_id = country.freeze()
    with country.database.reading() as db:
        frozen = get_frozen(db, country.agency, frozen_id)
        revisions, inventory = grounds_of(db, frozen).revisions, result_of(frozen)
        assert [row.facility_id for row in revisions if row.year < YEAR] == [OTHER_SITE]
        assert inventory == compile_year(db, None, year=YEAR)
        rows = db.execute(frozen_balances(db, frozen, inventory.sector("060101"))).all()
    assert {(row.facility_id, row.year) for row in rows} == {("CAR", YEAR), (OTHER_SITE, YEAR - 1)}
    assert inventory.sector("060101").emissions_t == 360


@pytest.mark.once
def test_areas_keep_the_places_and_populations_of_the_day_of_freezing(country):
    frozen_id = country.freeze()
    with country.database.writing() as db:
        db.execute(text("UPDATE facilities SET area_code = 'N'"))
        db.execute(text("UPDATE areas SET population = 1"))
        totals, _ = frozen_area_totals(db, get_frozen(db, country.agency, frozen_id))
    # The remainder of 301 t is shared 1 to 6.
    assert [x.emissions_g for x in totals.areas] == [tonnes(230 + 43), tonnes(59 + 258)]


def test_two_clicks_freeze_once_even_while_a_correction_is_approved(country):
    with ThreadPoolExecutor(3) as pool:
        correction = pool.submit(country.correct)
        clicks = [pool.submit(country.freeze) for _ in range(2)]
    correction.result()
    assert {type(click.exception()) for click in clicks} == {type(None), InputError}
    with country.database.reading() as db:
        assert get_frozen(db, country.agency, 1).emissions_t in (590, 600)
        assert list(find_alterations(db)) == []


@pytest.mark.once
def test_only_the_agency_freezes_and_only_a_year_with_a_figure(world):
    with world.database.writing() as db:
        with pytest.raises(ForbiddenError):
            freeze_inventory(db, world.inspector, year=YEAR, name="First")
        with pytest.raises(InputError, match="no figure yet"):
            freeze_inventory(db, world.agency, year=YEAR, name="First")
