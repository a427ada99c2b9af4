import csv
import io

import openpyxl
import pytest

from app.records.inventories.plans import add_plan, use_plan
from app.records.inventories.statistics import save_statistics
from tests.support.frozen_country import PLAN, Country
from tests.support.inventories import statistic
from tests.support.shared_data import SHARED, needs_shared
from tests.support.world import SITE, YEAR

YES = {"accept_open": "yes"}
pytestmark = pytest.mark.once


@pytest.fixture
def country(world):
    return Country(world)


def workbook_of(page):
    return openpyxl.load_workbook(io.BytesIO(page.response.content))


def test_a_frozen_figure_leads_to_the_revision_used_and_the_operator_sees_it(country, visitor):
    agency = visitor(country.agency)
    listing = agency.get("/frozen")
    assert "No inventory is frozen yet" in listing.text
    refused = listing.submit("Freeze", {"note": "Kept <i>text</i>"})
    assert (len(refused.errors), refused.value("note")) == (1, "Kept <i>text</i>")
    frozen = refused.submit("Freeze", {"name": "February"})
    assert (frozen.heading, "Kept <i>text</i>" in frozen.text) == ("2019: February", True)
    country.correct()
    country.set_national(1100)

    assert "gives the same figures" in frozen.submit("Check and recompute").text
    sector = frozen.follow("060108")
    assert "400 t" in sector.text
    inputs = sector.follow("Statistic for 2019")
    assert "1,000" in inputs.texts("#statistic-industrial_paint_solvent")[0]
    revision = sector.follow("3 sites").follow("Revision 1 Paint shop")
    assert revision.path == f"/declarations/{country.declaration_id}/revisions/1"
    assert revision.soup.select(f"#{revision.response.url.fragment}")
    assert "North 100 230.0 43.0 273" in frozen.follow("Areas").text
    assert "Nothing is left out" in agency.get("/frozen/1/left-out").text
    assert {agency.get(x).status for x in ("/frozen/9", "/frozen/1/sectors/none")} == {404}

    operator = visitor(country.world.operator)
    [use] = operator.get(f"/declarations/{country.declaration_id}/history").texts("[data-use]")
    assert use.startswith("2019: February")
    assert use.endswith("Revision 1")
    assert operator.get("/frozen/1").status == 403


def test_a_recalculation_shows_and_downloads_each_cause(country, visitor):
    frozen = visitor(country.agency).get(f"/frozen/{country.freeze()}")
    assert "Nothing differs" in frozen.follow("What has changed since").text
    country.correct()
    country.set_national(1100)
    page = frozen.follow("What has changed since")
    corrected, statistics = page.texts("[data-cause]")
    assert "+10.0 t" in corrected
    assert "Paint shop 50.000 t 60.000 t" in corrected
    assert "+86.0 t" in statistics
    assert "1,000 t 1,100 t" in statistics
    assert "differs by +96.0 t . The largest cause is “Statistics”." in page.texts(".answer")[0]
    assert page.soup.select("#waterfall svg")
    assert "400.0" in page.follow("060108").texts("#waterfall")[0]
    details = list(workbook_of(page.follow("Download with details"))["Details"].values)
    assert details[1][:7] == ("corrected-declarations", SITE, "Paint shop", 50, "t", 60, "t")
    assert page.submit("Explain", {"after": ""}).errors == [
        "Choose a frozen inventory, or a year as it stands."
    ]


def test_the_workbook_is_previewed_then_downloaded_with_or_without_a_template(country, visitor):
    country.freeze()
    form = visitor(country.agency).get("/frozen/annex-i")
    assert form.submit("Show the changes", {"inventories": ""}).errors
    blank = form.submit("Show the changes", {"allow_incomplete": "yes"})
    assert "(2D3a): It is incomplete, and has no figure to fill in." in blank.text
    assert "(2D3a): Its activity is not filled" not in blank.text
    own = blank.submit("Download the workbook", YES).response.content

    country.set_national(1100)
    second = country.freeze("Second")
    form = visitor(country.agency).get("/frozen/annex-i")
    assert form.value("inventories") == str(second)
    assert form.submit("Show the changes", files={"file": ("a.xlsx", b"not a workbook")}).errors
    choices = {"allow_incomplete": "yes"}
    preview = form.submit("Show the changes", choices, files={"file": ("ours.xlsx", own)})
    change, activity = preview.texts("tbody tr")
    assert activity == "AK85 Coating applications 2D3d · Other activity (specified) 1 1.1"
    assert change.endswith("2D3d · NMVOC 0.59 0.676 kt")
    filled = preview.submit("Download the workbook", YES)
    assert "ours-filled.xlsx" in filled.response.headers["content-disposition"]
    assert workbook_of(filled)[str(YEAR)][change.split()[0]].value == 0.676
    assert "0.59,0.676" in preview.submit("Download the list of changes").response.text
    assert "ours.xlsx is kept" in preview.submit("Change my choices").text


@needs_shared
def test_a_real_workbook_changes_in_the_listed_cells_alone(country, visitor):
    country.freeze()
    own = (SHARED / "data/annex-i/flanders_2021.xlsx").read_bytes()
    form = visitor(country.agency).get("/frozen/annex-i")
    files = {"file": ("flanders.xlsx", own)}
    preview = form.submit("Show the changes", {"allow_incomplete": "yes"}, files=files)

    def cells(content):
        sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True)[str(YEAR)]
        return {x.coordinate: x.value for row in sheet.rows for x in row if x.value is not None}

    before, after = cells(own), cells(preview.submit("Download the workbook", YES).response.content)
    changed = [cell for cell in before | after if before.get(cell) != after.get(cell)]
    assert sorted(changed) == sorted(preview.texts("tbody th")) == ["D85", "F85"]


def test_every_download_holds_what_was_frozen(country, visitor):
    agency = visitor(country.agency)
    page = agency.get(f"/frozen/{country.freeze()}/downloads")
    country.correct()
    files = {a["href"]: agency.client.get(a["href"]) for a in page.soup.select(".files a")}
    assert (len(files), {each.status_code for each in files.values()}) == (26, {200})

    def column(export, name):
        [reply] = [x for href, x in files.items() if export in href and "csv" in href]
        return [row[name] for row in csv.DictReader(io.StringIO(reply.text.lstrip("\ufeff")))]

    assert column("categories", "emissions_t")[-1] == "590"
    assert list(map(float, column("register-emissions", "quantite"))) == [50_000, 42_000, 180_000]
    assert len(column("balances", "facility_id")) == 5
    assert set(column("all-years", "frozen_inventory")) == {"2019-F1"}
    assert files["/frozen/1/download?format=pdf&export=methods"].content.startswith(b"%PDF")
    assert agency.get("/frozen/1/download?export=areas&format=pdf").status == 422


def test_the_preview_rounds_and_gives_one_row_to_a_category_of_one_sector(country, visitor):
    homes = """[[sector]]
    nfr = "2D3a"
    method = "activity-factor"
    activity = { series = "population", factor = "2D3a.per-capita.western-europe" }
    """
    with country.database.writing() as db:
        use_plan(db, None, add_plan(db, None, name="homes", text=PLAN + homes).key)
        save_statistics(db, None, [statistic("population", 1_234_567, "person")])

    preview = visitor(country.agency).get(f"/frozen/{country.freeze()}/publication")

    # 1,234,567 people at 1.8 kg each emit 2,222.2 t.
    (row,) = (each for each in preview.texts(".totals tr") if "2D3a" in each)
    assert "2,220 1,230,000" in row


def test_publishing_shows_what_is_hidden_and_warns_the_second_time(country, visitor):
    agency = visitor(country.agency)
    preview = agency.get(f"/frozen/{country.freeze()}/publication")
    assert any("060105" in x and "Fewer than 3" in x for x in preview.texts("[data-hidden]"))
    assert "3 public sites" in preview.text
    assert "Small painter" not in preview.text
    preview.submit("Publish 2019", YES)
    assert visitor().get("/public").texts(".totals tr") == preview.texts(".totals tr")

    again = agency.get(f"/frozen/{country.freeze('Second')}/publication").submit(
        "Publish 2019", YES
    )
    assert "can reveal" in again.errors[0]
    published = again.submit("Publish 2019", YES | {"accept_difference": "yes"})
    assert "no longer in the public register" in published.submit("Withdraw").text
    assert "Nothing has been published yet" in visitor().get("/public").text
