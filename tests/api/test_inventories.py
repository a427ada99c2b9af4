import base64
import io

import openpyxl

from app.formats.inventory.document import inventory_document
from app.language.wording import ENGLISH
from app.records.inventories.compiling import compile_year
from tests.support.builders import balance
from tests.support.world import OTHER_SITE, SITE, YEAR


def paint(tonnes, **more):
    return {"series": "industrial_paint_solvent", "value": tonnes, "unit": "t", **more}


def test_statistics_are_changed_only_as_they_were_read_and_all_or_none(world, api):
    agency, path = api(world.agency), f"/statistics/{YEAR}"
    agency("GET", path)
    stale = agency.etag
    assert agency("PATCH", path, {"statistics": [paint(0.1)]})["statistics"][0]["value"] == 0.1

    agency("PATCH", path, {"statistics": [paint(2)]}, etag=stale, status=412)
    wrong = [paint(2), paint(2, series="population")]
    (error,) = agency("PATCH", path, {"statistics": wrong}, status=422)["errors"]
    assert error["pointer"] == "#/statistics/1/unit"
    assert [each["value"] for each in agency("GET", "/statistics")["items"]] == [0.1]
    assert agency("DELETE", f"{path}/industrial_paint_solvent")["statistics"] == []
    api(world.inspector)("GET", path, status=403)


def test_an_inventory_is_compiled_frozen_explained_exported_and_published(world, api, database):
    world.approved(balance(I1=100_000, O6=10_000))
    world.approved(balance(I1=20_000, O6=2_000), site=OTHER_SITE)
    agency, stranger = api(world.agency), api()
    agency("GET", f"/statistics/{YEAR}")
    agency("PATCH", f"/statistics/{YEAR}", {"statistics": [paint(500)]})

    live = agency("GET", f"/inventories/{YEAR}")
    with database.reading() as db:
        assert live == inventory_document(compile_year(db, None, year=YEAR), ENGLISH)
    # The sites emit 90 + 18 t, and the other 380 t of solvent 90 % like them.
    assert live["total"]["emissions_t"] == 450
    assert b"060108" in agency("GET", f"/inventories/{YEAR}/download")

    frozen = agency("POST", "/frozen", {"year": YEAR, "name": "First"}, status=201)
    path = agency.reply.headers["location"].removeprefix("/api/v1")
    agency("PATCH", f"/statistics/{YEAR}", {"statistics": [paint(600)]})
    assert agency("GET", path)["inventory"] == live
    assert agency("GET", f"{path}/verification") == {
        "intact": True,
        "problem": None,
        "standing": "reproduced",
        "emissions_today_t": 450,
        "message": "Nothing has been altered, and compiling it again gives the same figures.",
    }
    explained = agency("GET", f"/frozen/comparison?before={frozen['id']}&after=live-{YEAR}")
    assert explained["total"]["parts_t"] == {"statistics": 90}
    assert SITE.encode() in agency("GET", f"{path}/download?export=balances")
    annex = agency("POST", f"{path}/annex-i?allow_incomplete=true")
    workbook = openpyxl.load_workbook(io.BytesIO(base64.b64decode(annex["workbook"])))
    assert 0.45 in [cell for row in workbook[str(YEAR)].values for cell in row]

    assert stranger("GET", "/public/facilities")["items"] == []
    assert agency("PUT", f"{path}/publication", {})["published"]
    (listed,) = stranger("GET", "/public/facilities")["items"]
    assert (listed["facility_id"], listed["emissions_kg"]) == (SITE, 90_000)
    stranger("GET", f"/public/facilities/{OTHER_SITE}", status=404)
    assert stranger("GET", f"/public/inventories/{YEAR}")["listed_sites"] == 1
    assert not agency("DELETE", f"{path}/publication")["published"]
    stranger("GET", f"/public/inventories/{YEAR}", status=404)


def test_a_script_is_told_of_statistics_that_the_plan_cannot_read(world, api):
    agency, path = api(world.agency), f"/statistics/{YEAR}"
    agency("GET", path)
    assert agency("PATCH", path, {"statistics": [paint(5)]})["warnings"] == []
    sent = [paint(5, series="car_repair_solvent", unit="persons"), paint(5, series="paints")]
    unfit, unread = agency("PATCH", path, {"statistics": sent})["warnings"]
    assert "persons cannot be used" in unfit
    assert unread == "The plan does not use the series paints."
