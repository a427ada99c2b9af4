"""A file of sites that is older than a merge or a transfer undoes neither."""

from datetime import date

import pytest

from app.domain.facility import SiteDetails
from app.formats.sites.register import read_facilities
from app.formats.tables.faults import TableError
from app.records.facilities.lookup import site_ids
from app.records.imports.facilities import import_facilities
from app.records.merges.merging import merge_sites
from app.records.tables.facilities import Facility
from app.records.tables.transfers import Transfer
from tests.support.messages import said
from tests.support.world import SITE, YEAR

pytestmark = pytest.mark.once

RESPELT = "0006401000"
OWN, OLD = f"{SITE},Mill,Buyer,", "OLD,Old mill,Seller,Bourg"


def imported(world, *rows):
    content = "\n".join(["facility_id,name,company,address", *rows]).encode()
    with world.database.writing() as db:
        table = read_facilities(content, "f", known_ids=site_ids(db))
        notes = import_facilities(db, None, table.rows, source="f")[-1].notes
        site = db.get(Facility, SITE)
        return (site.name, site.company, site.address), "former operator" in said(*notes)


@pytest.fixture
def merged(world):
    imported(world, OWN)
    for other in ("OLD", RESPELT):
        world.add_site(other)
        with world.database.writing() as db:
            merge_sites(db, None, kept_id=SITE, other_id=other, standing={}, reason="Twice.")
    return world


@pytest.mark.parametrize(
    ("rows", "is_noted"), [((OWN, OLD), False), ((OLD, OWN), False), ((OLD,), True)]
)
def test_a_merged_entry_gives_only_what_the_site_lacks(merged, rows, is_noted):
    assert imported(merged, *rows) == (("Mill", "Buyer", "Bourg"), is_noted)


def test_another_spelling_of_the_id_still_corrects_the_site(merged):
    assert imported(merged, f"{RESPELT},New mill,Buyer,") == (("New mill", "Buyer", None), False)


def test_a_merged_id_is_still_refused_twice(merged):
    with pytest.raises(TableError):
        imported(merged, OLD, "OLD,Another,,")


def test_the_seller_does_not_come_back(world):
    imported(world, OWN)
    with world.database.writing() as db:
        sale = {"first_year": YEAR, "transferred_on": date(YEAR, 6, 1), "recorded_at": db.now}
        db.add(Transfer(facility_id=SITE, former=SiteDetails(name="Old", company="Seller"), **sale))
    assert imported(world, f"{SITE},Old,Seller,Bourg") == (("Mill", "Buyer", "Bourg"), True)
    assert imported(world, f"{SITE},New,Buyer SA,") == (("New", "Buyer SA", "Bourg"), False)
