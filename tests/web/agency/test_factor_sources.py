import pytest

SAVE = "Save the factor"


@pytest.mark.once
def test_a_factor_is_derived_from_its_sources_and_again_when_one_is_added(agency):
    typed = {"id": "mine", "snap": "060202", "unit": "g/kg textile", "first_year": "2000"}
    refused = agency.get("/factors/own/0").submit(
        SAVE, typed | {"source": "Surveys", "source_values": "10; 14"}
    )
    assert "a factor from 2 to 10" in refused.errors[0]
    listing = refused.submit(SAVE, {"judged_factor": "2"})
    assert "The mean of 10 and 14, divided and multiplied by 2." in listing.text
    assert "6 to 24" in listing.text

    form = agency.get("/factors/own/1")
    assert form.value("source_values") == "10; 14"
    more = {"source_values": "10; 14; 21", "judged_factor": "", "interval_rule": "range"}
    assert "15 g/kg textile 10 to 21" in form.submit(SAVE, more).text


@pytest.mark.once
def test_sources_parted_by_commas_are_not_taken_for_one_figure(agency):
    typed = {"id": "mine", "snap": "060202", "unit": "g/kg textile", "first_year": "2000"}
    typed |= {"source": "Surveys", "judged_factor": "2"}
    form = agency.get("/factors/own/0")
    for text in ("120,140", "120 140", "10, 12, 14"):
        assert "semicolon" in form.submit(SAVE, typed | {"source_values": text}).errors[0]
    assert "6.25 to 25" in form.submit(SAVE, typed | {"source_values": "12,5"}).text
