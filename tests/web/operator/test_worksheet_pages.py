"""Worksheets, with no JavaScript."""

import pytest

from app.records.tables.declarations import DraftBalance
from tests.support.builders import balance
from tests.support.worksheets import PAINT, PLANT, STOCKED_PAINT, THINNER, worksheets
from tests.support.world import YEAR

FORM = "/declarations/1/balances/1"
PRODUCTS = f"{FORM}/worksheets/products"
HEADERS = "Product\tUnit\tPurchases\tSolvent by mass (%)\n"


def give(world, rows, *, typed=None, year=YEAR):
    world.draft(typed or balance(), year=year)
    with world.database.writing() as db:
        db.get(DraftBalance, 1).worksheets = rows


def cells(page, number, **values):
    row_id = page.soup.select("[name=row]")[number - 1]["value"]
    return {f"{row_id}-{column}": str(value) for column, value in values.items()}


def result(page, symbol):
    return page.texts(f"[data-result={symbol}]")[0]


def names(page):
    return [x["value"] for x in page.soup.select("#grid input[name$=-name]") if x["value"]]


def paste(page, text, **fields):
    return page.follow("Paste or upload").submit("Check the rows", {"pasted": text, **fields})


@pytest.fixture
def sheet(world, visitor):
    """30,000 kg of solvent in the paint and 8,700 kg in the thinner."""
    give(world, worksheets(products=[PAINT, THINNER]))
    return visitor(world.operator).get(PRODUCTS)


def test_a_worked_flow_counts_and_the_typed_one_returns_with_the_last_row_gone(world, visitor):
    world.draft(balance(I1=90_000, O6=1_000))
    empty = visitor(world.operator).get(FORM).follow("Work I1 out")

    filled = empty.submit("Save", cells(empty, 1, **STOCKED_PAINT))
    form = filled.submit("Back to the balance").submit("Recalculate")

    assert "(60,000 + 5,000 − 4,000 − 1,000) kg × 50 % = 30,000 kg" in filled.text
    assert (result(filled, "I1"), result(form, "E")) == ("30,000 kg", "29,000")
    assert "The worksheet counts. The 90,000 kg that was typed is kept" in form.text
    assert result(filled.submit("Remove row 1"), "E") == "89,000 kg"


def test_an_unreadable_cell_is_kept_and_leaves_the_flow_unknown(world, visitor, sheet):
    page = sheet.submit("Save", cells(sheet, 2, returned="two drums"))
    operator = visitor(world.operator)
    at_cell = operator.get(FORM).follow("Go to row 2").soup.select_one("[autofocus]")

    assert (result(page, "I1"), result(page, "E")) == ("–", "–")
    assert "“two drums” is not a number" in page.texts("[data-cell=r2-returned]")[0]
    assert (at_cell["name"], at_cell["value"]) == ("r2-returned", "two drums")
    assert "two drums" in page.follow("Download CSV").response.text
    assert "Correct 1 error before you sign" in operator.get("/declarations/1/answers").text


def test_editors_of_other_cells_and_rows_do_not_disturb_each_other(world, visitor, sheet):
    theirs = visitor(world.preparer).get(PRODUCTS)
    theirs.submit("Remove row 1", cells(theirs, 3, **PAINT | {"name": "Glue", "purchased": 200}))

    page = sheet.submit("Save", cells(sheet, 2, purchased=1_000) | cells(sheet, 3, **PAINT))

    assert names(page) == ["Thinner", "Glue", "Paint"]
    assert result(page, "I1") == "30,970 kg"


@pytest.mark.once
def test_two_values_for_one_cell_are_a_conflict(world, visitor, sheet):
    visitor(world.preparer).get(PRODUCTS).submit("Save", {"r1-purchased": "2000"})

    clash = sheet.submit("Save", {"r1-purchased": "4000"})
    keep = clash.soup.select_one("#keep-r1-purchased")["value"]

    assert "Row 1, Purchases: someone else changed this too" in clash.text
    [link] = clash.soup.select(".save-bar [data-status=conflict] a")
    assert link.text.startswith("Row 1, Purchases: ")
    assert clash.soup.select(f"{link['href']} #keep-r1-purchased")
    assert "Preparer changed this" in clash.text
    assert "Yours: 4000 Theirs: 2000" in clash.text
    assert result(clash.submit("Save"), "I1") == "9,700 kg"
    assert result(clash.submit("Save", {"settle-r1-purchased": keep}), "I1") == "10,700 kg"


@pytest.mark.once
@pytest.mark.parametrize(("choice", "total"), [("keep", "10,700 kg"), ("take", "8,700 kg")])
def test_a_row_removed_meanwhile_comes_back_only_if_asked(world, visitor, sheet, choice, total):
    visitor(world.preparer).get(PRODUCTS).submit("Remove row 1")

    clash = sheet.submit("Save", {"r1-purchased": "4000"})
    chosen = clash.soup.select_one(f"#{choice}-r1")["value"]

    assert (clash.value("r1-purchased"), result(clash, "I1")) == ("4000", "8,700 kg")
    assert result(clash.submit("Save", {"settle-r1": chosen}), "I1") == total


@pytest.mark.once
def test_a_figure_does_not_merge_into_a_unit_that_changed_meanwhile(world, visitor, sheet):
    visitor(world.preparer).get(PRODUCTS).submit("Save", {"r1-unit": "t", "r1-purchased": "60"})

    clash = sheet.submit("Save", {"r1-returned": "5"}).submit("Save")
    keep = clash.soup.select_one("#keep-r1-returned")["value"]

    assert "changed this row's unit or its figures" in clash.text
    assert result(clash, "I1") == "38,700 kg"
    settled = clash.submit("Save", {"r1-returned": "0.005", "settle-r1-returned": keep})
    assert result(settled, "I1") == "38,697.5 kg"


@pytest.mark.once
def test_a_unit_does_not_merge_under_a_figure_that_changed_meanwhile(world, visitor, sheet):
    visitor(world.preparer).get(PRODUCTS).submit("Save", {"r1-returned": "10"})

    page = sheet.submit("Save", {"r1-unit": "t", "r1-purchased": "60"})
    assert result(page, "I1") == "38,695 kg"
    for name in ("r1-unit", "r1-purchased"):
        keep = page.soup.select_one(f"#keep-{name}")["value"]
        page = page.submit("Save", {f"settle-{name}": keep, "r1-returned": "0.01"})

    assert (page.value("r1-purchased"), page.soup.select("[data-conflict]")) == ("60", [])
    assert result(page, "I1") == "38,695 kg"


@pytest.mark.once
def test_a_percentage_may_have_its_sign(sheet):
    assert result(sheet.submit("Save", {"r1-solvent_pct": "25 %"}), "I1") == "23,700 kg"


@pytest.mark.once
def test_a_row_changed_meanwhile_is_not_removed_unseen(world, visitor, sheet):
    visitor(world.preparer).get(PRODUCTS).submit("Save", {"r1-returned": "10"})

    refused = sheet.submit("Remove row 1")

    assert "it was not removed" in refused.errors[0]
    assert refused.value("r1-returned") == "10"
    assert names(refused.submit("Remove row 1")) == ["Thinner"]


def test_pasted_rows_are_previewed_and_a_second_click_adds_nothing(world, visitor, sheet):
    preview = paste(sheet, "Glue\tkg\t1 000\t\t\t\t12,5\n")
    assert "I1 will be 38,825 kg It is now 38,700 kg." in preview.text
    assert len(names(visitor(world.operator).get(PRODUCTS))) == 2

    saved, again = preview.submit("Save these rows"), preview.submit("Save these rows")

    assert names(saved) == ["Paint", "Thinner", "Glue"]
    assert "The sheet has changed since you looked" in again.errors[0]


def test_a_files_decimal_mark_is_asked_for_without_choosing_it_again(sheet):
    content = (HEADERS + "Glue\tkg\t1,250\t80\n").encode()

    asked = sheet.follow("Paste or upload").submit(
        "Check the file", {"arrival": "replace"}, files={"file": ("glue.tsv", content)}
    )
    page = asked.submit("Check the file", {"decimal_mark": "comma"}).submit("Save these rows")

    assert (names(page), result(page, "I1")) == (["Glue"], "1 kg")


@pytest.mark.once
def test_a_download_reads_back_as_the_same_rows(sheet):
    content = sheet.follow("Download XLSX").response.content

    preview = sheet.follow("Paste or upload").submit(
        "Check the file", {"arrival": "replace"}, files={"file": ("products.xlsx", content)}
    )

    assert "Rows added 2 Rows removed 2 I1 will be 38,700 kg" in preview.text


@pytest.mark.once
def test_carried_over_rows_are_filled_in_by_name_or_dropped(world, visitor):
    carried = [
        {"name": "Paint", "unit": "kg", "opening_stock": 4_000, "solvent_pct": 50},
        {"name": "Old primer", "unit": "kg", "solvent_pct": 40},
    ]
    give(world, worksheets(products=carried))
    sheet = visitor(world.operator).get(PRODUCTS)

    in_tonnes = paste(sheet, "Product\tUnit\tPurchases\nPaint\tt\t10\n")
    filled = paste(sheet, "Product\tPurchases\tClosing stock\npaint\t10000\t2000\n")
    removal = filled.submit("Save these rows").follow("Remove the rows without figures")

    assert "The unit of Paint is not the one on the sheet" in in_tonnes.errors[0]
    assert removal.texts("main .panel li") == ["Old primer"]
    assert result(removal.submit("Remove the rows"), "I1") == "6,000 kg"


@pytest.mark.once
def test_carried_over_rows_are_work_to_do_and_still_block_signing(world, visitor):
    give(world, worksheets(products=[{"name": "Paint", "unit": "kg", "solvent_pct": 50}]))
    operator = visitor(world.operator)
    form, sheet = operator.get("/declarations/1/balances/1"), operator.get(PRODUCTS)

    assert "1 row is waiting for this year's figures" in form.text
    assert form.texts(".callout-error") == sheet.texts("[aria-invalid]") == []
    assert "attention" not in sheet.text
    assert "with no error" not in sheet.text
    assert "before you sign" in operator.get("/declarations/1/answers").text

    typed = form.follow("Type a total instead").submit("Remove the rows")
    assert result(typed.submit("Recalculate", {"I1": "900"}), "E") == "900"


@pytest.mark.once
def test_two_thousand_products_are_paged_and_their_errors_one_click_away(world, visitor):
    rows = [PAINT | {"name": f"Paint {n}", "purchased": 2} for n in range(1, 2001)]
    rows[1233] = rows[1233] | {"solvent_pct": 450}
    give(world, worksheets(products=rows))
    first = visitor(world.operator).get(PRODUCTS)

    mended = first.follow("row 1234").submit("Save", {"r1234-solvent_pct": "50"})

    assert len(names(first)) == 50
    assert "Paint 1234" in names(mended)
    assert result(mended, "I1") == "2,000 kg"
    assert names(first.submit("Find", {"search": "PAINT 1999"})) == ["Paint 1999"]


def test_signed_worksheets_are_read_by_those_who_may_read_the_declaration(world, visitor):
    give(world, PLANT)
    page = visitor(world.operator).get("/declarations/1/reasons")
    if boxes := page.soup.select("textarea"):
        page.submit("Save and continue", {box["name"]: "Checked." for box in boxes})
    answers = visitor(world.operator).get("/declarations/1/answers")
    answers.submit("Sign and submit", {"certified": "yes"})
    path = "/declarations/1/revisions/1/balances/0/worksheets"

    filed = visitor(world.inspector).get(path)

    assert "Perc 127-18-4 · H351 900" in answers.text
    worked = [row.split()[0] for row in answers.texts("tr") if "From a worksheet" in row]
    assert worked == ["I1", "O1", "O5", "O6", "O8"]
    assert "10,000 L × 870 g/L = 8,700 kg" in filed.texts("#products-2")[0]
    assert visitor(world.other_operator).get(path).status == 404
    assert visitor(world.other_operator).get(PRODUCTS).status == 404


@pytest.mark.once
def test_the_question_about_a_column_names_its_row(sheet):
    page = paste(
        sheet, "Product\tPurchases (kg)\tVOC (%)\tSpillage (kg)\nA\t90\t60\t0\nB\t50\t40\t7\n"
    )
    *_, content, spillage = page.texts("[data-column]")
    assert "To settle Row 3: " in spillage
    assert "solvent_pct Solvent by mass (%)" in content
