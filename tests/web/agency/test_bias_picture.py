import pytest

pytestmark = pytest.mark.once


def test_the_remaining_share_shows_what_sites_of_each_size_emit(agency, country):
    text = agency.get("/inventory/2019/sectors/060108").text
    assert "The bias of the remaining share" in text
    # The formula supposes 1 − 0.14. The sites emit 7 of 10 t, 42 of 50 t and 50 of 90 t.
    assert "smallest sites emit 70 % of their input, and the method supposes 86 %" in text
    for row in (
        "Supposed for the remainder 86 0 14",
        "10 t (1 site) 70 0 30",
        "50 t (1 site) 84 0 16",
        "90 t (1 site) 56 33 11",
    ):
        assert row in text
    assert "The bias" not in agency.get("/inventory/2019/sectors/060101").text
