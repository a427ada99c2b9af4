from itertools import count, islice

from app.domain.inventory.disclosure.listing import PublicSite
from app.domain.register import AreaRecord, FacilityRecord
from app.formats.irep_export import irep_emissions, irep_facilities
from app.formats.sites.irep import read_irep
from app.formats.tables.writer import write_csv
from tests.support.shared_data import SHARED, needs_shared

WORKS = FacilityRecord(
    facility_id="064.01000",
    name='=Peintures "Été"; et fils',
    siret="00303369900014",
    nace="2561Z",
    address="1, rue Haute",
    postcode="01000",
    town="Bourg",
    area="01",
    longitude=-1.225,
    latitude=46.205,
)
AREAS = [AreaRecord(code="01", name="Ain", parent_code="R84"), AreaRecord(code="R84", name="Rhône")]


def test_the_register_reader_gets_back_every_facility_and_gram():
    figures = [(2018, 30_001_000), (2019, 45_123_456), (2020, 100_125)]
    sites = [(y, PublicSite(facility_id=WORKS.facility_id, emissions_g=g)) for y, g in figures]
    facilities = b"".join(write_csv(irep_facilities([WORKS], areas=AREAS)))
    emissions = b"".join(write_csv(irep_emissions(sites, names={WORKS.facility_id: WORKS.name})))
    read = read_irep([("etablissements.csv", facilities), ("emissions.csv", emissions)])
    assert read.facilities == [WORKS]
    assert [(row.year, row.balance.stated_emissions_g) for row in read.balances] == figures
    assert ",Ain,Rhône," in facilities.decode()


def test_rows_are_written_before_the_last_is_known():
    endless = ((2019, PublicSite(facility_id=str(n), emissions_g=n)) for n in count())
    chunks = islice(write_csv(irep_emissions(endless, names={})), 2)
    assert all(chunk.endswith(b"kg/an\r\n") for chunk in chunks)


@needs_shared
def test_the_columns_are_those_of_the_published_files():
    for sheet in (irep_emissions([], names={}), irep_facilities([], areas=[])):
        with (SHARED / "data" / "irep" / f"2019_{sheet.name}.csv").open(encoding="utf-8") as file:
            assert file.readline().strip().split(",") == list(sheet.headers)
