"""Small countries, with every figure in tonnes, for the tests of what is made of an inventory."""

from decimal import Decimal

from app.domain.inventory.plan import Activity, Method, Parameter, Plan, PlanSector, Technology
from app.domain.inventory.reported import CountedBalance
from app.domain.inventory.snapshot import Snapshot
from app.domain.inventory.statistics import Statistic
from app.domain.reference.nomenclature import snap_activities
from tests.support.builders import tonnes


def site(facility_id, snap, purchased, emitted, collected=0, *, year=2019):
    return CountedBalance(
        facility_id=facility_id,
        year=year,
        snap=snap,
        purchased_g=tonnes(purchased),
        collected_g=tonnes(collected),
        emissions_g=tonnes(emitted),
    )


def sector(snap, method=Method.FACILITY_SUM, **settings):
    return PlanSector(snap=snap, nfr=snap_activities()[snap].nfr, method=method, **settings)


def estimated(snap, series, factor, **settings):
    """`factor` is an id in the library, or a number of kilograms per tonne."""
    stated = not isinstance(factor, str)
    parameter = (
        Parameter(value=Decimal(factor), unit="kg/t", source="Invented")
        if stated
        else Parameter(id=factor)
    )
    activity = Activity(series=series, technologies=(Technology(factor=parameter),))
    return sector(snap, Method.ACTIVITY_FACTOR, activities=(activity,), **settings)


PAINT = (
    sector("060101"),
    sector("060105"),
    sector("060108", Method.REMAINING_SHARE, series="paint", deduct=("060101", "060105")),
)
# With 1,000 t of solvent, cars emit 180 t, coil 10 t and other paint 99 + 350 × 0.86 = 400 t.
PAINT_SITES = (
    site("CAR", "060101", 300, 180, 20),
    site("COIL", "060105", 200, 10, 10),
    site("B1", "060108", 90, 50, 10),
    site("B2", "060108", 50, 42, 8),
    site("B3", "060108", 10, 7, 3),
)


def snapshot(sectors=PAINT, balances=PAINT_SITES, *, year=2019, statistics=None, **fields):
    """`statistics` gives each series in tonnes, or as a value and a unit."""
    given = {"paint": 1000} if statistics is None else statistics
    amounts = {
        name: each if isinstance(each, tuple) else (each, "t") for name, each in given.items()
    }
    return Snapshot(
        plan=Plan(name="test", sectors=tuple(sectors)),
        year=year,
        balances=tuple(balances),
        statistics=tuple(
            Statistic(year=year, series=name, value=Decimal(value), unit=unit, source="Invented")
            for name, (value, unit) in amounts.items()
        ),
        **fields,
    )
