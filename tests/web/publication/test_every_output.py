"""An incomplete inventory, and a doubtful one, say so in every output. A new output fails here."""

import base64
import csv
import io
import re

import openpyxl
import pytest
from pypdf import PdfReader

from app.cli.compile_output import OutputFormat
from app.exchange.inventory_exports import FrozenExport, SubmissionTable
from app.formats.inventory.sheets import InventoryTable
from app.records.imports.balances import import_balances
from app.records.inventories.plans import add_plan, use_plan
from app.records.inventories.statistics import save_statistics
from app.records.publication.freezing import freeze_inventory
from app.records.publication.publishing import publish_inventory
from app.records.submissions.freezing import freeze_submission
from tests.api.calling import token_for
from tests.support.command_line import solvent_ledger
from tests.support.documents import docx_tables, docx_text
from tests.support.random_countries import random_country
from tests.support.reviews import row
from tests.sweeps.stage import routes, url

pytestmark = pytest.mark.once

_OURS = re.compile(r"(/api/v1)?/(inventor(y|ies)|frozen|public)\b")
WITH_TOTALS = """show_inventory show_inventory_review show_sector show_trends download_all_years
    show_frozen_list show_frozen show_frozen_sector show_frozen_areas show_publication show_annex_i
    show_reviewer_checks show_recalculation download_recalculation download_frozen_years
    show_splits show_public show_public_category show_public_sector download_public
    api.read_inventory api.list_frozen api.read_frozen api.compare api.read_public_year
    api.export_all_years api.list_public_years api.export_open_data"""
BY_CHOICE = """download_inventory_table api.export_inventory download_frozen api.export_frozen"""
# They show inputs, or the sites' own figures, and no total that could be taken for complete.
WITHOUT_TOTALS = """choose_inventory show_uncounted show_left_out show_sector_sites
    download_counted_balances show_statistics show_statistics_upload download_statistics
    download_statistics_template show_plans show_plan download_plan show_plan_text show_plan_sector
    show_statistics_grid show_series show_peers_upload show_joins show_join
    show_doubt_thresholds show_frozen_sites show_frozen_left_out show_frozen_inputs
    show_frozen_downloads show_public_downloads show_public_sites show_public_site
    show_public_areas show_public_area show_public_rankings
    api.list_inventory_years api.list_public_facilities api.read_public_facility
    api.verify_frozen"""
# The sites' share is of the input that was reported, and estimates nothing.
TABLES_WITHOUT_TOTALS = {
    "input-share",
    "left-out",
    "balances",
    "register-emissions",
    "register-sites",
}
SHEETS_WITHOUT_TOTALS = {"left-out", "Left out"}


class Story:
    """What an output must say, in words or in a column."""

    def __init__(self, words, column, value):
        self.words, self.column, self.value = map(re.compile, (words, column, value))

    def is_in_rows(self, rows):
        header, *body = [[str(cell) for cell in each] for each in rows]
        named = [index for index, name in enumerate(header) if self.column.fullmatch(name)]
        return any(self.value.fullmatch(each[i]) for each in body for i in named) or any(
            self.words.search(cell) for each in body for cell in each
        )

    def untold_in(self, content):
        """The parts of an output that do not say it."""
        if content.startswith(b"PK") and b"word/document.xml" in content:
            # Further on, the chapter explains its marks whether or not it uses them.
            opening = docx_text(content).partition("Contents")[0]
            return [] if self.words.search(opening) else ["opening"]
        if content.startswith(b"PK"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True)
            return [
                sheet.title
                for sheet in book
                if sheet.title not in SHEETS_WITHOUT_TOTALS and not self.is_in_sheet(sheet)
            ]
        if content.startswith(b"%PDF"):
            text = PdfReader(io.BytesIO(content)).pages[0].extract_text()
            return [] if self.words.search(" ".join(text.split())) else ["first page"]
        text = content.decode("utf-8-sig")
        if text.startswith("{"):
            found = re.findall(rf'"(?:{self.column.pattern})": ?(\w+)', text)
            return [] if any(map(self.value.fullmatch, found)) else ["JSON"]
        if "<main" in text:
            # A legend explains the marks on every page, and so proves nothing.
            text = re.sub(r'<p class="hint( prose mb-3)?">[^<]*</p>', "", text.split("<main")[1])
            return [] if self.words.search(text) else ["page"]
        return [] if self.is_in_rows(list(csv.reader(io.StringIO(text)))) else ["table"]

    def is_in_sheet(self, sheet):
        rows = list(sheet.values)
        return len(rows) < 2 or self.is_in_rows(rows)


STORIES = {
    "incomplete": Story(
        r'[Ii]ncomplete|Missing|caveat">†', "complete|comparable", "no|false|False"
    ),
    "doubtful": Story(
        r'[Oo]pen doubt\b|open doubts|[Ii]n doubt|caveat">\?|-jump', "open_doubts", "[1-9]"
    ),
}


def prepare(world, story):
    country = random_country(0)
    rows = country.rows
    if story == "incomplete":
        rows = [*rows, row("GONE", 2017, "060101", I1=150, O6=15)]
    elif story == "doubtful":
        rows = [*rows, *(row(f"NEW{n}", 2019, "060101", I1=120 + n, O6=15) for n in range(5))]
    with world.database.writing() as db:
        import_balances(db, None, rows, source="test")
        save_statistics(db, None, country.statistics)
        use_plan(db, None, add_plan(db, None, name="random", text=country.plan_text).key)
        frozen = freeze_inventory(db, world.agency, year=2019, name="First")
        assert frozen.complete == (story == "doubtful")
    with world.database.writing() as db:
        publish_inventory(db, world.agency, frozen.id)


def addresses():
    at = {"year": 2019, "frozen_id": 1, "key": "060101", "nfr": "2D3d"}

    def address(name, query=""):
        return url(name, **{part: at[part] for part in routes()[name].param_convertors}) + query

    for name in WITH_TOTALS.split():
        compared = name.endswith(("recalculation", "compare"))
        yield address(name, "?before=1&after=live-2019" if compared else "")
    for name in BY_CHOICE.split():
        key, choices = ("export", FrozenExport) if "frozen" in name else ("table", InventoryTable)
        for choice in sorted(set(choices) - TABLES_WITHOUT_TOTALS - {"cross-checks"}):
            for format in ("pdf", "xlsx") if choice == "methods" else ("csv",):
                yield address(name, f"?{key}={choice}&format={format}")


def test_every_route_that_reads_an_inventory_is_known():
    ours = {n for n, x in routes().items() if "GET" in x.methods and _OURS.match(x.path)}
    assert ours == {*f"{WITH_TOTALS} {BY_CHOICE} {WITHOUT_TOTALS}".split()}


@pytest.mark.parametrize("story", STORIES)
def test_every_output_tells_it(world, visitor, story):
    prepare(world, story)
    agency = visitor(world.agency)
    bearer = {"Authorization": f"Bearer {token_for(world.database, world.agency)}"}
    outputs = {each: agency.client.get(each, headers=bearer).content for each in addresses()}

    def by_command(*flags):
        return solvent_ledger("compile", "--year", 2019, "--allow-incomplete", *flags).output

    outputs |= {each: by_command("--format", each) for each in OutputFormat}
    for table in set(InventoryTable) - TABLES_WITHOUT_TOTALS - {"cross-checks"}:
        outputs[f"--table {table}"] = by_command("--format", "csv", "--table", table)
    own = {"template": ("ours.xlsx", empty_annex_i())}
    sent = agency.client.post(
        "/api/v1/frozen/1/annex-i?allow_incomplete=true", headers=bearer, files=own
    )
    outputs["uploaded Annex I"] = base64.b64decode(sent.json()["workbook"])
    form = agency.get("/frozen/annex-i").submit("Show the changes", {"allow_incomplete": "yes"})
    outputs["preview of Annex I"] = form.response.content
    workbook = form.submit("Download the workbook", {"accept_open": "yes"})
    outputs["Annex I from the page"] = workbook.response.content

    untold = {name: STORIES[story].untold_in(content) for name, content in outputs.items()}
    # The table of doubts holds nothing else.
    found = [f"{name} {part}" for name, parts in untold.items() for part in parts]
    assert [each for each in found if story == "doubtful" or "doubts" not in each] == []


@pytest.mark.parametrize("story", STORIES)
def test_the_chapter_tells_it(world, visitor, story):
    prepare(world, story)
    freeze_submission(world.database, world.agency, first_year=2019, last_year=2019, name="All")
    page = visitor(world.agency).get(url("show_chapter", submission_id=1))
    files = [page.submit(f"Download {kind}").response.content for kind in ("DOCX", "PDF")]
    assert [STORIES[story].untold_in(each) for each in (page.response.content, *files)] == [[]] * 3
    mark = "†" if story == "incomplete" else "?"
    for caption, rows in docx_tables(files[0]).items():
        if caption.startswith("NMVOC emissions") and "2D3d" in str((caption, rows)):
            assert mark in "".join(rows[-1]), caption


@pytest.mark.parametrize("story", STORIES)
def test_every_output_of_a_submission_tells_it(world, visitor, story):
    prepare(world, story)
    freeze_submission(world.database, None, first_year=2019, last_year=2019, name="All")
    agency = visitor(world.agency)
    bearer = {"Authorization": f"Bearer {token_for(world.database, world.agency)}"}
    tables = set(SubmissionTable) - TABLES_WITHOUT_TOTALS - {"doubts"}
    paths = ["", "/review?first_year=2019&last_year=2019", "/1"]
    paths += [f"/1/download?table={table}" for table in tables]
    called = [f"{root}/submissions{path}" for root in ("", "/api/v1") for path in paths]
    called += ["/submissions/1/publication", "/submissions/1/annex-i"]
    outputs = {each: agency.client.get(each, headers=bearer).content for each in called}
    for each in OutputFormat:
        flags = ("--allow-incomplete", "--format", each)
        outputs[each] = solvent_ledger("submission", "export", "S1", *flags).output
    found = [
        f"{x} {part}" for x, said in outputs.items() for part in STORIES[story].untold_in(said)
    ]
    assert [each for each in found if story == "doubtful" or "doubts" not in each] == []


def empty_annex_i():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "2019"
    for cells in ([None, None, "NMVOC"], ["NFR Code", "Notes", "kt"], ["2D3d", "Ours"]):
        book.active.append(cells)
    book.save(content)
    return content.getvalue()
