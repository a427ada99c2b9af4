import csv
import io
import re
import shutil
import subprocess
import zipfile

import openpyxl
import pytest
import xlsxwriter

from app.domain.errors import InputError
from app.domain.inventory.results import CategoryResult, Inventory, Notation, SectorResult, Total
from app.domain.messages import verbatim
from app.formats.annex_i.changes import changes_table
from app.formats.annex_i.workbook import fill_annex_i
from app.formats.tables import limits
from app.language.wording import ENGLISH
from tests.support.messages import said
from tests.support.shared_data import SHARED, needs_shared

FLANDERS = SHARED / "data" / "annex-i" / "flanders_2021.xlsx"
needs_soffice = pytest.mark.skipif(
    not shutil.which("soffice"), reason="LibreOffice is not installed"
)


def category(nfr="2D3d", tonnes=590, *, notation=None, missing=(), others=None):
    return CategoryResult(
        nfr=nfr,
        label=verbatim(nfr),
        emissions_t=None if notation else tonnes,
        notation=notation,
        pollutants_t=({} if notation else {"NMVOC": tonnes}) | (others or {}),
        missing=tuple(map(verbatim, missing)),
    )


def inventory(*categories, year=2019, sectors=()):
    return Inventory(
        year=year,
        plan_name="test",
        sectors=sectors,
        categories=categories or (category(),),
        total=Total(),
    )


def template(*, summary=None, **cells):
    """Another edition: its labels are in other places, and NMVOC is in tonnes."""
    cells = {
        "A1": "YEAR:", "B1": 2019,
        "C3": "NOx\n(as NO2)", "D3": "NMVOC",
        "A4": "NFR code", "C4": "kt", "D4": "t",
        "A5": "1A1a", "D5": 10,
        "A6": "2 D 3 d", "D6": 100,
        "A7": "NATIONAL TOTAL", "D7": ("=SUM(D5:D6)", 110),
    } | cells  # fmt: skip
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as workbook:
        workbook.define_name("coating", "='2019'!$D$6")
        for name, contents in (("2019", cells), ("Summary", summary or {})):
            sheet = workbook.add_worksheet(name)
            for place, value in contents.items():
                if isinstance(value, tuple):
                    sheet.write_formula(place, value[0], None, value[1])
                else:
                    sheet.write(place, value)
            sheet.write_comment("D6", "Checked")
    return output.getvalue()


def stored(content, sheet="2019"):
    """What a reader sees without recalculating."""
    return openpyxl.load_workbook(io.BytesIO(content), data_only=True, read_only=True)[sheet]


def parts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def in_libreoffice(content, folder):
    """The rows of the first sheet."""
    (folder / "filled.xlsx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    full_precision = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false"
    command = ["soffice", profile, "--headless", "--convert-to", full_precision, "filled.xlsx"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=180)
    with (folder / "filled.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def test_cells_are_found_by_their_labels_and_filled_in_the_units_of_the_sheet():
    filled = fill_annex_i([inventory(category(others={"NOx": 25}))], template=template())
    assert list(changes_table(filled, ENGLISH).rows) == [
        ("2019", "D6", "2D3d", "NMVOC", "t", 100, 590),
        ("2019", "C6", "2D3d", "NOx", "kt", None, 0.025),
    ]
    assert filled.changes[1].describe(ENGLISH) == (
        "Sheet 2019, cell C6 (2D3d, NOx in kt) was blank and is now 0.025."
    )
    assert [cell.value for cell in stored(filled.content)[6]] == ["2 D 3 d", None, 0.025, 590]


def test_parts_without_a_filled_cell_are_copied_byte_for_byte():
    before = parts(original := template())
    after = parts(fill_annex_i([inventory()], template=original).content)
    assert list(after) == list(before)
    changed = {name for name in before if before[name] != after[name]}
    assert changed <= {"xl/worksheets/sheet1.xml", "xl/workbook.xml"}
    assert after["xl/workbook.xml"].count(b'fullCalcOnLoad="1"') == 1


def test_filling_twice_changes_nothing_more():
    once = fill_annex_i([inventory(category(tonnes=1 / 3))], template=template())
    twice = fill_annex_i([inventory(category(tonnes=1 / 3))], template=once.content)
    assert twice.changes == ()
    assert parts(twice.content) == parts(once.content)


@pytest.mark.parametrize(
    ("formula", "result"),
    [
        ("='2019'!D7*2-1", 1199),
        ("=-(1+'2019'!$D$6)/2", -295.5),
        ("=SUM('2019'!D:D,5)", 1205),
        ("=IF(AND(OR('2019'!A5=\"1a1A\",1>2),'2019'!D7>=600),\"high & <dry>\",0)", "high & <dry>"),
        ("='2019'!D6>'2019'!A5", False),
        ("='2019'!D5+1", 7),  # It does not depend on the filled cell, so it is not touched.
    ],
)
def test_formulas_that_depend_on_a_filled_cell_store_their_new_result(formula, result):
    filled = fill_annex_i([inventory()], template=template(summary={"A1": (formula, 7)}))
    assert stored(filled.content)["D7"].value == 600
    assert stored(filled.content, "Summary")["A1"].value == result
    assert openpyxl.load_workbook(io.BytesIO(filled.content))["Summary"]["A1"].value == formula
    assert filled.messages == ()


@pytest.mark.parametrize(
    "formula", ["=ROUND('2019'!D7,0)", "=coating", '=INDIRECT("2019!D"&6)', "='2019'!D7/0"]
)
def test_a_result_that_cannot_be_worked_out_is_removed_and_never_left_stale(formula):
    summary = {"A1": (formula, 110), "A2": ("=A1+1", 111)}
    filled = fill_annex_i([inventory()], template=template(summary=summary))
    sheet = stored(filled.content, "Summary")
    assert (sheet["A1"].value, sheet["A2"].value) == (None, None)
    assert "2 formulas have no result yet, the first in sheet Summary, cell A1" in said(
        *filled.messages
    )


@pytest.mark.parametrize(
    ("old", "key", "expected"),
    [
        (100, "NO", 100),
        (0, "NO", 0),
        ("1,5", "NO", "1,5"),
        ("IE", "NE", "IE"),
        ("NE", "NO", "NO"),
        (None, "NE", "NE"),
    ],
)
def test_a_notation_key_never_replaces_a_number_or_a_key_that_says_more(old, key, expected):
    ours = inventory(category(notation=Notation(key)))
    filled = fill_annex_i([ours], template=template(D6=old))
    assert stored(filled.content)["D6"].value == expected
    assert ("D6 keeps its value" in said(*filled.messages)) == (expected == old)


@pytest.mark.parametrize(
    ("old", "why"), [(("=50*2", 100), "has a formula"), ("C", "is marked confidential")]
)
def test_a_formula_or_a_confidential_cell_is_left_alone(old, why):
    filled = fill_annex_i([inventory()], template=template(D6=old))
    assert filled.changes == ()
    assert f"Sheet 2019, 2D3d: Cell D6 {why}" in said(*filled.messages)


def test_a_number_in_place_of_included_elsewhere_warns_of_double_counting():
    filled = fill_annex_i([inventory()], template=template(D6="IE"))
    assert filled.changes[0].new == 590
    assert "Cell D6 was IE" in said(*filled.messages)


@pytest.mark.parametrize(("allowed", "expected"), [(False, 100), (True, 590)])
def test_an_incomplete_category_is_filled_only_when_allowed(allowed, expected):
    repair = SectorResult(
        key="060102",
        snap="060102",
        nfr="2D3d",
        label=verbatim("Repair"),
        missing=(verbatim("No statistic."),),
    )
    ours = inventory(category(missing=["060102"]), sectors=(repair,))
    filled = fill_annex_i([ours], template=template(), allow_incomplete=allowed)
    assert stored(filled.content)["D6"].value == expected
    assert "060102 (Repair): No statistic." in said(*filled.messages)


def test_what_the_workbook_has_no_place_for_is_named():
    ours = inventory(category(others={"PCP": 1}), category("2G"))
    text = said(*fill_annex_i([ours, inventory(year=2020)], template=template()).messages)
    assert "no sheet named 2020" in text
    assert "no column for PCP" in text
    assert "2G: The sheet has no row for it" in text


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"A4": "Code"}, "Sheet 2019 is not laid out as Annex I"),
        ({"D4": "m3"}, "cell D4: “m3” is not a unit of mass"),
        ({"D4": None}, "cell D4: “” is not a unit of mass"),
        ({"B1": 2018}, "gives its year as 2018 in cell B1"),
        ({"A5": "2D3d"}, "2D3d more than once, in A5 and A6"),
    ],
)
def test_a_sheet_that_could_be_misread_is_refused(cells, message):
    with pytest.raises(InputError) as refusal:
        fill_annex_i([inventory()], template=template(**cells))
    assert message in ENGLISH.text(refusal.value.message)


def test_a_workbook_with_none_of_the_years_is_refused():
    with pytest.raises(InputError, match="no sheet named"):
        fill_annex_i([inventory(year=2020)], template=template())


def test_two_inventories_of_one_year_are_refused():
    with pytest.raises(InputError, match="one inventory for each year"):
        fill_annex_i([inventory(), inventory()])


def rezipped(change):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts(template()).items():
            archive.writestr(name, change(part) if name.endswith("/sheet1.xml") else part)
    return output.getvalue()


def test_a_sheet_whose_elements_have_a_prefix_is_filled_in_kind():
    def prefixed(xml):
        return re.sub(rb"<(/?)(?=[a-zA-Z])", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")

    filled = fill_annex_i([inventory(category(others={"NOx": 25}))], template=rezipped(prefixed))
    assert [stored(filled.content)[cell].value for cell in ("C6", "D6", "D7")] == [0.025, 590, 600]


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"year,nfr\n2019,2D3d\n",
        template()[:-200],
        rezipped(lambda xml: xml[:-30]),
        rezipped(lambda xml: xml.replace(b"<worksheet", b"<!DOCTYPE w []><worksheet")),
    ],
    ids=["empty", "csv", "cut short", "broken sheet", "document type"],
)
def test_a_file_that_is_not_a_sound_workbook_is_refused(content):
    with pytest.raises(InputError, match="not an XLSX workbook"):
        fill_annex_i([inventory()], template=content)


def test_a_workbook_that_unpacks_beyond_the_limit_is_refused():
    content = io.BytesIO(template())
    with zipfile.ZipFile(content, "a") as archive:
        archive.writestr("padding", b"")
        archive.getinfo("padding").file_size = limits.LARGEST_UNPACKED_BYTES
    with pytest.raises(InputError, match="larger than the limit"):
        fill_annex_i([inventory()], template=content.getvalue())


def test_without_a_workbook_the_rows_are_written_where_the_template_has_them():
    tobacco = {"PCDD/F": 2e-6, "Benzo(a)pyrene": 0.5, "Benzo(k)fluoranthene": 0.25}
    ours = inventory(category(), category("2D3e", missing=["x"]), category("2G", 7, others=tobacco))
    sheet = stored(fill_annex_i([ours]).content)
    expected = {"B6": 2019, "F12": "NMVOC", "F13": "kt", "B85": "2D3d", "F85": 0.59, "F86": "NE"}
    expected |= {"B91": "2G", "F91": 0.007, "W91": 2, "X91": 0.5, "AB91": 0.75}
    assert {place: sheet[place].value for place in expected} == expected


def test_a_new_workbook_marks_the_incomplete_figures_that_were_allowed():
    filled = fill_annex_i([inventory(category(missing=["x"]))], allow_incomplete=True)
    sheet = stored(filled.content)
    assert (sheet["D85"].value, sheet["F85"].value) == ("Incomplete", 0.59)


@needs_shared
def test_a_new_workbook_has_the_columns_and_codes_of_the_official_one():
    def labels(content):
        rows = [
            ["".join(str(value or "").split()) for value in row]
            for row in stored(content).iter_rows(max_row=91, max_col=38, values_only=True)
        ]
        return rows[11], rows[12], [row[:2] for row in rows[81:]]

    assert labels(fill_annex_i([inventory()]).content) == labels(FLANDERS.read_bytes())


@needs_shared
def test_filling_the_flemish_workbook_changes_only_the_cells_listed():
    original = FLANDERS.read_bytes()
    ours = inventory(
        category(),
        category("2D3f", notation=Notation.NOT_OCCURRING),
        category("2G", 7, others={"HCB": 0.002}),
    )
    filled = fill_annex_i([ours], template=original)
    listed = {change.cell: change.new for change in filled.changes}
    assert listed == {"F85": 0.59, "F91": 0.007, "AC91": 2}

    before, after = parts(original), parts(filled.content)
    changed = {name for name in before if before[name] != after[name]}
    assert changed == {"xl/worksheets/sheet30.xml", "xl/workbook.xml"}

    def cells(content):
        sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True)["2019"]
        found = [cell for row in sheet.iter_rows() for cell in row if hasattr(cell, "row")]
        return {c.coordinate: c.value for c in found}, [c.style_array for c in found]

    values, styles = cells(original)
    assert cells(filled.content) == (values | listed, styles)


@needs_shared
@needs_soffice
def test_libreoffice_shows_the_updated_national_total(tmp_path):
    filled = fill_annex_i([inventory(year=1990)], template=FLANDERS.read_bytes())
    # The workbook's own figures for 1990: its total, less its 2D3d, plus ours.
    total_kt = pytest.approx(231.13381725092691 - 34.240964559450425 + 0.59)
    rows = in_libreoffice(filled.content, tmp_path)
    assert [float(rows[number - 1][5]) for number in (141, 152, 154)] == [total_kt] * 3
    assert stored(filled.content, "1990")["F141"].value == total_kt


@needs_soffice
def test_libreoffice_works_out_the_results_that_were_removed(tmp_path):
    filled = fill_annex_i([inventory()], template=template(D7=("=ROUND(D5+D6,0)", 110)))
    assert in_libreoffice(filled.content, tmp_path)[6][3] == "600"
