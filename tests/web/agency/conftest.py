import pytest

from app.records.inventories.statistics import save_statistics
from tests.support.builders import balance
from tests.support.inventories import NATIONAL


@pytest.fixture
def agency(visitor, world):
    return visitor(world.agency)


@pytest.fixture
def country(world):
    """The worked example of the remaining share: 400 t in 060108, 180 t of cars, 10 t of coil."""
    for site, filed in {
        "CAR": balance("060101", I1=300_000, O5=100_000, O6=20_000),
        "COIL": balance("060105", I1=200_000, O5=180_000, O6=10_000),
        "B1": balance(I1=90_000, O5=30_000, O6=9_000, O8=1_000),
        "B2": balance(I1=50_000, O6=8_000),
        "B3": balance(I1=10_000, O6=500, O8=2_500),
    }.items():
        world.add_site(site)
        world.approved(filed, site=site)
    with world.database.writing() as db:
        save_statistics(db, None, NATIONAL)
