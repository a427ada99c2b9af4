import re

import pytest
from sqlalchemy import event

from tests.support.frozen_country import Country
from tests.support.world import YEAR


@pytest.mark.once
def test_before_any_publication_the_register_says_what_will_come(visitor):
    for path in ("", "/areas", "/rankings", "/sites", "/downloads"):
        assert "Nothing has been published yet" in visitor().get(f"/public{path}").text


def test_the_public_reads_its_own_tables_and_never_a_zero_for_an_unknown(world, visitor, client):
    country = Country(world)
    country.file("CAR", "COIL", "B3", year=YEAR - 1)
    country.set_national(900, year=YEAR - 1)
    for year in (YEAR - 1, YEAR):
        country.publish(country.freeze(year=year))
    tables = set()

    @event.listens_for(client.app.state.database.engine, "before_cursor_execute")
    def note_tables(connection, cursor, statement, *rest):
        tables.update(re.findall(r"(?:FROM|JOIN) (\w+)", statement))

    stranger = visitor()
    home = stranger.get("/public")
    site = home.submit("Search", {"search": "painters\0"}).follow("=2+2 <b>Painters</b>")
    assert site.texts("[data-year]") == ["2019 42.0", "2018 Below the threshold, or not reported"]
    search = home.follow("Sites")
    assert len(search.submit("Search", {"search": "evreux"}).texts("tbody tr")) == 2
    assert len(search.submit("Search", {"year": "2018"}).texts("tbody tr")) == 1
    assert "No listed site matches" in search.submit("Search", {"search": "Small"}).text
    assert "2019 Confidential Confidential Confidential" in home.follow("060105").text
    assert home.follow("2D3d").status == 200
    assert "In 2018, " in home.follow("2018").text
    assert home.follow("Map and areas").follow("North").follow("Rankings for").status == 200
    unknown = ("sites/B3", "sectors/none", "categories/none", "?year=2001")
    assert {stranger.get(f"/public/{x}".replace("/?", "?")).status for x in unknown} == {404}

    links = home.follow("Downloads").soup.select(".files a")
    totals, *_, emissions, _, sites, _ = (stranger.client.get(a["href"]) for a in links)
    assert re.search(r"2019,sector,2D3d,060105,[^,]+,,C,yes,,t,C,,,,0,0,\r", totals.text)
    assert [len(each.text.splitlines()) for each in (emissions, sites)] == [1 + 4, 1 + 3]
    assert ",=2+2" not in emissions.text + sites.text
    assert {x for x in tables if not x.startswith("public_")} <= {"installation", "language_files"}


@pytest.mark.once
def test_the_agency_sees_what_is_rounded_and_may_protect_inputs_alone(world, visitor):
    frozen_id = Country(world).freeze()
    preview = visitor(world.agency).get(f"/frozen/{frozen_id}/publication")
    assert any("National total" in row for row in preview.texts("[data-rounded]"))
    assert any("060105" in row and "Emissions" in row for row in preview.texts("[data-hidden]"))

    published = preview.follow("Protect inputs alone").submit(
        "Publish 2019", {"accept_open": "yes"}
    )

    assert "Inputs alone are protected" in published.text
    sectors = {
        x["key"]: x
        for x in visitor().get("/api/v1/public/inventories/2019").response.json()["sectors"]
    }
    assert (sectors["060105"]["emissions_t"], sectors["060105"]["activity"]) == (10, None)
    # Cars take 300 to 500 t of the 1,000 t, and coil 200 to 300 t.
    assert (sectors["060108"]["activity"], sectors["060108"]["activity_margin"]) == (350, 150)
