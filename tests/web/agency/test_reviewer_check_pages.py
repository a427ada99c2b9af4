from app.records.inventories.plans import use_plan
from app.records.inventories.statistics import save_statistics
from app.records.publication.freezing import freeze_inventory
from app.records.publication.frozen import get_frozen, terms_of
from tests.support.inventories import statistic

CHECKS = "/inventory/2019/checks"


def test_an_uploaded_table_replaces_the_summary_and_is_frozen_with_the_year(agency, world):
    with world.database.writing() as db:
        use_plan(db, None, "tier-1")
        save_statistics(db, None, [statistic("population", 10**6, "persons")])
    assert "31 countries" in agency.get(CHECKS).text
    rows = "".join(f"Land {kt};2019;{kt},5;1 000 000\n" for kt in range(1, 6))
    file = {"file": ("peers.csv", f"pays;année;nmvoc_kt;population\n{rows}".encode())}
    preview = agency.get("/inventory/peers").submit("Check the file", files=file)
    assert "enough countries for 1 year. Nothing is saved yet." in preview.text
    assert "31 countries" in agency.get(CHECKS).text
    preview.submit("Save these figures")
    assert (
        "5 countries reported from 1.5 to 5.5 kg, with a median of 3.5" in agency.get(CHECKS).text
    )
    behind = agency.get(CHECKS).follow("Download the figures").response.text
    assert "Land 3,2019,3.5,The table that the agency uploaded" in behind
    with world.database.writing() as db:
        frozen_id = freeze_inventory(db, world.agency, year=2019, name="First").id
    agency.get("/inventory/peers").submit("Remove the uploaded table")
    assert "31 countries" in agency.get(CHECKS).text
    with world.database.reading() as db:
        assert terms_of(get_frozen(db, world.agency, frozen_id)).evidence.peers.median_kg == 3.5
