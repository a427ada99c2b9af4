"""A laboratory's report and a new data sheet, through the worksheets' own pages."""

import pytest

from tests.support.builders import balance
from tests.support.plant_records import CASES

pytestmark = pytest.mark.once
SHEETS = "/declarations/1/balances/1/worksheets"


def check(operator, sheet, file_name):
    files = {"file": (file_name, (CASES / file_name).read_bytes())}
    return operator.get(f"{SHEETS}/{sheet}/rows").submit("Check the file", files=files)


def type_rows(operator, sheet, *rows):
    page = operator.get(f"{SHEETS}/{sheet}")
    ids = [each["value"] for each in page.soup.select("[name=row]")][-3:]
    cells = {f"{x}-{k}": v for x, row in zip(ids, rows, strict=False) for k, v in row.items()}
    return page.submit("Save", cells)


def test_runs_are_averaged_whether_uploaded_or_typed_and_a_unit_picks_its_stack(world, visitor):
    world.draft(balance(I1=50_000))
    operator = visitor(world.operator)
    mix = {"xylene": "60", "123-86-4": "30", "MEK": "10"}
    type_rows(operator, "mix", *({"name": name, "share_pct": pct} for name, pct in mix.items()))

    page = check(operator, "stacks", "three-runs.tsv").submit("Save these rows")
    assert page.texts("[data-result=O1]")[0].startswith("7,292.")
    gas = {"reading": "solvent", "flow_nm3_h": "1000", "hours": "1000"}
    runs = ({"name": f"Oven run {n}", "concentration_mg_nm3": f"{n}00"} | gas for n in (1, 3))
    page = type_rows(operator, "stacks", *runs)
    assert page.texts("[data-result=O1]")[0].startswith("7,492.")

    offered = operator.get(f"{SHEETS}/abatement").soup.select_one("select[name$='-stack']")
    assert [option.text for option in offered.select("option")] == ["", "Booth 1", "Oven"]


@pytest.mark.parametrize(
    "report",
    [
        "Stack,TOC (mg/Nm3),Flow (Nm3/h),Hours\nA (test 1),10,20000,4000\n"
        "A (test 2),14,20000,4000\n"
        "A (max),14,20000,4000\nA - mean value,12,20000,4000\n",
        "Point de mesure;Essai;COVT (mg C/Nm3);Débit (Nm3/h);Heures\nA;1;10;20 000;4000\n"
        "A;2;14;20 000;4000\nA;Moyenne des 2 essais;12;20 000;4000\nA;VLE;50;20 000;4000\n",
        "Quelle;Messung;Gesamt-C (mg/Nm³);Volumenstrom (Nm³/h);Betriebsstunden\n"
        "A;1;10,5;20.000;4.000\nA;2;13,5;20.000;4.000\nA;Höchstwert;13,5;20.000;4.000\n",
    ],
)
def test_a_reports_mean_maximum_and_limit_are_neither_runs_nor_stacks(world, visitor, report):
    world.draft(balance(I1=50_000))
    operator = visitor(world.operator)
    type_rows(operator, "mix", {"name": "Own blend", "share_pct": "100", "carbon_fraction": "0.8"})
    files = {"file": ("report.csv", report.encode())}
    page = operator.get(f"{SHEETS}/stacks/rows").submit("Check the file", files=files)
    # 12 mg C/Nm³ × 20,000 Nm³/h × 4,000 h ÷ 0.8
    assert page.submit("Save these rows").texts("[data-result=O1]") == ["1,200 kg"]


def test_a_new_data_sheet_beats_last_years_content_with_a_warning(world, visitor):
    world.draft(balance())
    operator = visitor(world.operator)
    carried = {"unit": "kg", "opening_stock": "2558", "solvent_pct": "55"}
    type_rows(operator, "products", {"name": "Polyurethane topcoat"} | carried)

    preview = check(operator, "products", "new-data-sheet.tsv")
    assert "420 g/L in place of 55" in preview.texts("[data-code=contents-disagree]")[0]
    assert preview.submit("Save these rows").texts("[data-result=I1]") == ["6,907.488 kg"]


def test_a_column_that_may_change_the_figure_is_settled_on_the_page(world, visitor):
    world.draft(balance(I1=50_000))
    text = b"Article;Purchases (kg);VOC (%);Price;Sent back\nLacquer;1000;60;4;200"
    page = visitor(world.operator).get(f"{SHEETS}/products/rows")
    page = page.submit("Check the file", files={"file": ("f.csv", text)})
    [asked] = [row for row in page.texts("[data-column]") if "To settle" in row]
    assert asked.startswith("Sent back 200 To settle Row 2: This cell says 200, and is not read.")
    page = page.submit("Check the file", {"column-5": "returned"}).submit("Save these rows")
    assert page.texts("[data-result=I1]")[0].startswith("480")
