from app.domain.site_ids import SiteIds
from app.formats.filings.balances import read_balances


def test_ids_that_differ_only_in_capitals_stay_apart_and_are_named():
    ids = SiteIds(["SI-001"])
    met = ["SI-001", "si-001", "SI-002", "SI-002"]
    assert [ids.identify(each) for each in met] == met
    assert [dict(each.params) for each in ids.notes()] == [{"id": "si-001", "other": "SI-001"}]


def test_a_file_read_with_no_register_names_them_too():
    content = b"facility_id,year,snap,unit,I1\nsi-1,2019,060101,t,9\nSI-1,2019,060101,t,9\n"
    assert "differ only in capitals" in repr(read_balances(content, "b.csv").notes)
