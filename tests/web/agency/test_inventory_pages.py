import csv
import io

import pytest

from app.domain.declarations.workflow import Action
from app.formats.filings.balances import read_balances
from app.records.declarations.transitions import move
from app.records.inventories.plans import use_plan
from app.records.inventories.statistics import save_statistics
from app.records.publication.freezing import freeze_inventory
from app.records.review.decisions import approve
from app.records.tables.declarations import Declaration
from tests.support.builders import balance
from tests.support.command_line import solvent_ledger
from tests.support.inventories import statistic


def total(agency):
    return agency.get("/inventory/2019").texts(".answer strong")[0]


def rows_of(page):
    return list(csv.DictReader(io.StringIO(page.response.content.decode("utf-8-sig"))))


def test_the_total_counts_a_declaration_only_from_approval_until_it_is_set_aside(agency, world):
    declaration_id = world.submitted(balance("060101", I1=50_000, O6=8_000))
    assert total(agency) == "NE"
    assert "Waiting for approval 42.0" in agency.get("/inventory").follow("1 declaration").text

    with world.database.writing() as db:
        approve(db, world.inspector, declaration_id, number=1)
    assert total(agency) == "42.0 t"

    with world.database.writing() as db:
        move(db, world.agency, db.get(Declaration, declaration_id), Action.SET_ASIDE, number=1)
    assert total(agency) == "NE"
    assert "Set aside 42.0" in agency.get("/inventory/2019/not-counted").text


@pytest.mark.once
def test_a_total_traces_to_its_steps_its_sites_and_their_signed_revision(agency, country):
    assert total(agency) == "590 t"
    sector = agency.get("/inventory/2019").follow("060108")
    assert sector.texts(".steps td.num") == [
        *("1,000.0", "300.0", "200.0", "500.0", "150.0", "350.0"),
        *("21.0", "150.0", "0.14", "49.0", "301.0", "99.0", "400.0"),
    ]
    assert "Implied factor 80 %" in sector.text
    assert sector.follow("Statistic for 2019").value("value-industrial_paint_solvent") == "1000"
    sites = sector.follow("3 sites")
    assert sites.texts("tbody td:nth-of-type(3)") == ["50.0", "42.0", "7.0"]
    assert sites.soup.select_one("tbody a")["href"].endswith("/revisions/1#balance-0")
    assert sites.follow("Revision 1").status == 200


def test_a_missing_site_is_named_and_counts_only_while_it_is_carried_forward(agency, world):
    world.approved(balance("060101", I1=50_000, O6=8_000), year=2018)
    with world.database.writing() as db:
        save_statistics(db, None, [statistic("industrial_paint_solvent", 0)])
    page = agency.get("/inventory/2019").follow("See the missing sites of Vehicle manufacture")
    assert "Paint shop 064.01000 · 060101 · Has not filed 2018 42.0" in page.text
    frozen = agency.get("/frozen?year=2019").submit("Freeze", {"name": "Early"})
    assert "is missing: Paint shop (064.01000)" in frozen.text

    page = page.submit("Carry forward")
    assert total(agency) == "42.0 t"
    assert "Paint shop" in page.follow("Sites of Vehicle manufacture (060101), 2018").text
    page.submit("Stop carrying")
    assert total(agency) == "0 t"


@pytest.mark.once
def test_a_gap_in_a_statistic_is_filled_only_on_request_and_marked(agency, world):
    with world.database.writing() as db:
        years = {2018: 100, 2020: 300}
        paint = [statistic("industrial_paint_solvent", t, year=year) for year, t in years.items()]
        save_statistics(db, None, paint)
    assert total(agency) == "NE"
    page = agency.get("/inventory/2019").submit("Apply", {"fill": "interpolate"})
    assert total(agency) == "200 t"
    assert "Filled in" in page.texts(".totals .tag")
    assert agency.get("/inventory/trends").texts("tfoot td") == ["100 †", "200 †", "300 †"]


def test_downloads_and_the_command_give_the_figures_of_the_page(agency, country, tmp_path):
    categories = rows_of(agency.get("/inventory/2019/tables?table=categories"))
    assert {row["nfr"]: row["emissions_t"] for row in categories}["2D3d"] == "590"
    tidy = rows_of(agency.get("/inventory/all-years"))
    assert [row["emissions_t"] for row in tidy if row["snap"] == "060108"] == ["", "400"]
    for format in ("csv", "xlsx"):
        file = agency.get(f"/inventory/2019/balances?sector=060108&format={format}")
        read = read_balances(file.response.content, f"balances.{format}").rows
        assert [row.facility_id for row in read] == ["B1", "B2", "B3"]
        assert read[1].balance.flows_g == balance(I1=50_000, O6=8_000).flows_g

    def painting(*options):
        sectors = solvent_ledger("compile", "--year", 2019, "--format", "json", *options).json()
        return next(each["emissions_t"] for each in sectors["sectors"] if each["snap"] == "060108")

    revised = tmp_path / "revised.csv"
    revised.write_text("year,series,value,unit\n2019,industrial_paint_solvent,1100,t\n")
    # A hundred tonnes more, of which 86 % is emitted. The stored figure is left as it was.
    assert painting("--statistics", revised) == 486
    assert painting() == 400


@pytest.mark.once
def test_a_stored_unit_that_does_not_fit_is_explained_and_spares_other_years(agency, world):
    with world.database.writing() as db:
        save_statistics(db, None, [statistic("pvc_sales", 5, "persons")])
    assert "This year cannot be compiled" in agency.get("/inventory/2019").text
    assert "2019 cannot be compiled" in agency.get("/inventory/trends").text
    assert "National total" in agency.get("/inventory/2018").text
    assert agency.get("/inventory/all-years").status >= 400


@pytest.mark.once
def test_every_page_opens_on_an_empty_installation_and_for_the_agency_alone(agency, visitor, world):
    inspector = visitor(world.inspector)
    for path in [
        "/inventory",
        "/inventory/trends",
        "/inventory/2019/left-out",
        "/inventory/2019/not-counted",
        "/inventory/2019/sectors/060403~2Fother/sites",
        "/inventory/2019/statistics",
        "/inventory/statistics/upload",
        "/inventory/plans/tier-1",
        "/factors",
        "/factors/abatement",
        "/factors/conversions?page=2",
        "/factors/speciation",
        "/factors/esig",
        "/factors/own",
        "/factors/speciation/download",
        "/scenarios",
        "/scenarios/measures",
        "/scenarios/compare",
    ]:
        assert (path, agency.get(path).status, inspector.get(path).status) == (path, 200, 403)
    for path in (
        "/inventory/12",
        "/inventory/2019/sectors/x",
        "/inventory/plans/x",
        "/scenarios/9",
    ):
        assert agency.get(path).status == 404


@pytest.mark.parametrize("root", ["/inventory/2019", "/frozen/1"])
def test_the_sites_of_a_sector_sort_by_a_column(agency, world, country, root):
    with world.database.writing() as db:
        freeze_inventory(db, world.agency, year=2019, name="First")
    page = agency.get(f"{root}/sectors/060108/sites").follow("Collected").follow("Collected")
    assert page.texts("tbody td:nth-of-type(2)") == ["3.0", "8.0", "10.0"]


@pytest.mark.once
def test_a_category_is_not_repeated_as_its_own_only_sector(agency, world):
    with world.database.writing() as db:
        save_statistics(db, None, [statistic("population", 1_234_567, "persons")])
        use_plan(db, None, "tier-1")
    for path, rows in (("/inventory/2019", ".totals"), ("/inventory/trends", ".by-year")):
        [text] = agency.get(path).texts(rows)
        assert text.count("Domestic solvent use") == 1
