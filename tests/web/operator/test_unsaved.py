"""What was typed outlives the activity or the draft that it was meant for."""

import pytest

from tests.support.builders import balance
from tests.support.worksheets import PAINT, worksheets
from tests.web.operator.test_worksheet_pages import FORM, PRODUCTS, cells, give, paste

pytestmark = pytest.mark.once

ENDS = {
    "removed": (404, "was removed while this page was open"),
    "discarded": (404, "was removed while this page was open"),
    "signed": (409, "has been submitted"),
}


def end(how, colleague):
    if how == "removed":
        colleague.get(f"{FORM}/remove").submit("Remove the activity")
    elif how == "discarded":
        colleague.get("/declarations/1/discard").submit("Discard")
    else:
        colleague.get("/declarations/1/answers").submit("Sign and submit", {"certified": "yes"})


@pytest.mark.parametrize("how", ENDS)
def test_a_balance_and_a_worksheet_are_shown_to_be_copied(world, visitor, how):
    world.draft(balance(I1=900, O6=100))
    preparer = visitor(world.preparer)
    form, sheet = preparer.get(FORM), preparer.get(PRODUCTS)
    end(how, visitor(world.operator))

    figures = form.submit("Recalculate", {"O1": "432.5", "O5": "<b>some"})
    rows = sheet.submit("Save", cells(sheet, 1, name="Lacquer", purchased=77))

    for page in (figures, rows):
        assert page.status == ENDS[how][0]
        assert ENDS[how][1] in page.texts("[data-failure]")[0]
    assert {"432.5 kg", "<b>some", "900 kg"} <= set(figures.texts("td"))
    assert {"Lacquer", "77"} <= set(rows.texts("td"))
    assert len(rows.texts("tbody tr")) == 1


def test_a_text_is_shown_to_be_copied(world, visitor):
    world.draft(balance(I1=900, O6=100))
    page = visitor(world.preparer).get("/declarations/1/process")
    end("discarded", visitor(world.operator))

    assert page.submit("Save", {"process": "Two booths."}).texts("td") == ["Two booths."]


@pytest.mark.parametrize(
    ("title", "status", "says"),
    [
        ("Solvent purchases {last}", 422, "Use that year's file"),
        ("Purchases, January to June {year}", 200, "add the rest"),
        ("Purchases Q1 {year}", 200, "add the rest"),
        ("Purchases {year}, compared with {last}", 200, None),
        ("Purchases, January to December, by Jane Martin", 200, None),
        ("Form 12, revision of March {last}", 200, None),
    ],
)
def test_a_title_of_another_period_is_heeded(world, visitor, title, status, says):
    give(world, worksheets(products=[PAINT]))
    year = world.declaration(1).year
    text = f"{title}\n\nProduct\tPurchases (kg)\tVOC (%)\nPrimer\t1000\t60\n"

    page = paste(visitor(world.operator).get(PRODUCTS), text.format(year=year, last=year - 1))

    assert (page.status, "The title says" in page.text) == (status, bool(says))
    assert (says or "Primer") in page.text


def test_the_table_of_a_worksheet_can_be_pasted_into_another(world, visitor):
    give(world, worksheets(products=[PAINT]))
    operator = visitor(world.operator)
    sheet = operator.get(PRODUCTS)
    end("removed", operator)
    lines = sheet.submit("Save").soup.select("main tr")
    text = "\n".join("\t".join(x.text.strip() for x in line.select("th, td")) for line in lines)
    form = operator.get("/declarations/1/balances/new").submit("Continue", {"activity": "gluing"})

    assert "I1 will be 30,000 kg" in paste(form.follow("Work I1 out"), text).text
