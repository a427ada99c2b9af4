import io
from dataclasses import replace
from datetime import UTC, datetime

import openpyxl
import pytest

from app.domain.inventory.plan import PlanSector
from app.domain.inventory.results import Notation
from app.formats.methods_report.document import methods_pdf
from app.formats.methods_report.workbook import methods_xlsx
from app.language.catalogue import Language
from app.language.wording import ENGLISH, Wording
from tests.support.documents import pdf_text
from tests.support.snapshots import PAINT, PAINT_SITES, estimated, sector, site, snapshot

TYPED = '=1+1 #panic("x") *{y}*'


@pytest.fixture(scope="module")
def inventory():
    plan = (
        *PAINT,
        estimated("060302", "pvc", "fr.pvc", note_text=TYPED),
        estimated("060301", "absent", "fr.polyester"),
        sector("060305", None, notation=Notation.NOT_OCCURRING),
    )
    balances = (*PAINT_SITES, site("0042", None, 9, 5))
    return snapshot(plan, balances, statistics={"paint": 1000, "pvc": 400_000}).compile()


def printed(inventory, wording=ENGLISH, **options):
    pdf = methods_pdf(inventory, wording, created_at=datetime(2021, 2, 1, tzinfo=UTC), **options)
    return pdf_text(pdf)


def test_the_pdf_gives_each_sectors_method_figures_working_and_sources(inventory):
    text = printed(inventory, reference="abc123")
    for expected in (
        "2D3d Coating applications 590.0",
        "Method Sites and the remaining share (Tier 3)",
        "Activity 500 t Implied factor 800,000 g/t",
        "3 sites report 24.8 % of the emissions",
        "Remaining input 350 t",
        "Statistic paint for 2019: Invented",
        "Factor library, fr.pvc:",
        "1 February 2021 · abc123",
    ):
        assert expected in text


def test_the_pdf_says_what_is_not_estimated_or_left_out_and_why(inventory):
    text = printed(inventory)
    assert "Not estimated (NE)" in text
    assert ENGLISH.text(inventory.sector("060301").missing[0]) in text
    assert "Not occurring (NO)" in text
    assert "0042 5.0 The record has no SNAP code" in text
    assert TYPED in text


def test_the_pdf_does_not_call_an_accepted_gap_nothing():
    absent = [
        PlanSector(snap=None, nfr=nfr, method=None, notation=Notation.NOT_OCCURRING)
        for nfr in ("2D3a", "2D3d", "2D3e", "2D3g", "2D3h", "2D3i", "2G")
    ]
    gap = sector("060202", None, notation=Notation.NOT_ESTIMATED, accepted_gap_text="One shop.")
    text = printed(replace(snapshot((*absent, gap), (), statistics={}).compile(), doubts=()))
    assert "Only accepted gaps are left out, and no doubt is open." in text
    assert "One shop." in text


def test_the_pdf_writes_numbers_as_its_reader_does(inventory):
    assert "1 750,0" in printed(inventory, Wording(Language.FRENCH))


def test_an_inventory_with_no_sector_still_has_a_report():
    assert "National total NE" in printed(snapshot(balances=(), statistics={}).compile())


def test_the_workbook_keeps_numbers_as_numbers_and_typed_text_as_text(inventory):
    content = methods_xlsx(replace(inventory, plan_name="=A1"), ENGLISH, synthetic=True)
    book = openpyxl.load_workbook(io.BytesIO(content))
    headers, *rows = book["Sectors"].values
    sectors = {row[1]: dict(zip(headers, row, strict=True)) for row in rows}
    wanted = ("Activity", "NMVOC (t)", "Implied factor", "Reported by sites (%)", "Status")
    assert [sectors["060108"][name] for name in wanted] == [500, 400, 800_000, 24.75, "Complete"]
    assert [sectors["060301"][name] for name in wanted] == [None, "NE", None, None, "Not estimated"]
    assert sectors["060302"]["Note"] == TYPED
    assert ("060108", "=", "Remaining emissions", 301, "t", None, "Complete") in book[
        "Working"
    ].values
    assert list(book["Totals"].values)[-1][1:4] == ("National total", 590 + 1750, "Incomplete")
    assert book["Left out"]["A2"].value == "0042"
    assert "Synthetic" in list(book["About"].values)[-1][1]
    assert not [c for sheet in book for row in sheet.iter_rows() for c in row if c.data_type == "f"]
