import pytest

from app.domain.site_ids import SiteIds
from app.formats.filings.balances import read_balances
from tests.support.messages import said


def test_ids_that_differ_only_in_capitals_or_spaces_are_one_site():
    ids = SiteIds(["SI-001"])
    met = ["si-001", "SI-001", "SI 2", "si2", "SI-2"]
    assert [ids.identify(each) for each in met] == ["SI-001", "SI-001", "SI 2", "SI 2", "SI-2"]
    assert "si-001 was read as SI-001" in said(ids.notes()[0])


def test_they_stay_two_where_the_register_holds_both():
    ids = SiteIds(["SI-001", "si-001"])
    assert [ids.identify(each) for each in ("si-001", "SI-001")] == ["si-001", "SI-001"]
    assert "The register holds both" in said(ids.notes()[0])


def test_a_file_read_with_no_register_has_one_site_too():
    content = b"facility_id,year,snap,unit,I1\nsi-1,2019,060101,t,9\nSI-1,2019,060101,t,9\n"
    table = read_balances(content, "b.csv")
    assert {row.facility_id for row in table.rows} == {"si-1"}
    assert "SI-1 was read as si-1" in said(table.notes[0])


@pytest.mark.parametrize(
    ("first", "second", "sites"),
    [
        ("0065.0123", "65.0123", 1),
        ("065.01230", "65.0123", 1),
        ("00412", "412", 1),
        ("412", "00412", 1),
        ("01", "1", 2),
        ("0412", "00412", 2),
        ("12.1", "12.10", 2),
    ],
)
def test_an_id_that_lost_its_zeros_in_some_years_of_a_file(first, second, sites):
    rows = f"{first},2022,060101,t,9\n{second},2023,060101,t,9\n"
    table = read_balances(f"facility_id,year,snap,unit,I1\n{rows}".encode(), "b.csv")
    assert len({row.facility_id for row in table.rows}) == sites


def test_two_such_ids_that_share_a_year_are_two_sites():
    rows = "00412,2022,060101,t,9\n412,2023,060101,t,9\n00412,2023,060101,t,7\n"
    table = read_balances(f"facility_id,year,snap,unit,I1\n{rows}".encode(), "b.csv")
    assert [row.facility_id for row in table.rows] == ["00412", "412", "00412"]
    assert not table.notes
