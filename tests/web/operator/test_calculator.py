import pytest
from sqlalchemy import func, select

from app.domain.reference.plant_activities import plant_activities
from app.records.schema import all_tables
from tests.support.documents import pdf_text

pytestmark = pytest.mark.once

# F = 28,000 - 1,000 - 1,000, which is 92.9 % of I against a limit of 20 %.
WOOD = {"activity": "wood-coating", "I1": "28000", "O1": "1000", "O6": "1000"}


@pytest.fixture
def blank(visitor):
    return visitor().get("/login").follow("Use the calculator")


def row_counts(database):
    with database.reading() as db:
        tables = all_tables().sorted_tables
        return [db.scalar(select(func.count()).select_from(table)) for table in tables]


def test_a_stranger_gets_the_balance_the_diagram_and_the_verdict(blank):
    assert not blank.soup.select(".callout-error")

    page = blank.submit("Calculate", WOOD)

    assert page.texts("[data-result=E], [data-result=share]") == ["27,000", "92.9 %"]
    assert page.soup.select("#results svg")
    assert page.soup.select_one("[data-verdict]")["data-verdict"] == "not-met"


@pytest.mark.parametrize(("reading", "verdict"), [("165", "not-met"), ("40", "met")])
def test_a_stack_is_judged_with_the_fugitive_limit(blank, reading, verdict):
    # F is 14 % against 20 %, and the waste-gas limit is 50 or 75 mg C/Nm3.
    flows = {"I1": "50000", "O1": "35000", "O6": "8000", "stack_mg_nm3": reading}

    page = blank.submit("Calculate", {"activity": "metal-plastic-painting", **flows})

    assert page.soup.select_one("[data-verdict]")["data-verdict"] == verdict


def test_a_small_plants_document_says_why_no_limit_applies(blank):
    text = pdf_text(blank.submit("Download", WOOD | {"I1": "3000"}).response.content)

    assert "15 t" in text.partition("Emission limits")[2]


def test_the_document_holds_what_was_typed_and_nothing_is_stored(blank, database):
    before = row_counts(database)
    told = {"site_name": "Joinery #1", "process": "Two *booths*.", "year": "2024"}

    text = pdf_text(blank.submit("Download", WOOD | told).response.content)

    for expected in ("plan, 2024", "Joinery #1", "Two *booths*.", "27,000 kg", "Not met"):
        assert expected in text
    assert "not signed" in text
    for unasked in ("Register id", "Town", "Attachments", "Signed by", "Earlier years"):
        assert unasked not in text
    assert row_counts(database) == before


@pytest.mark.parametrize(
    "fault",
    [{"O6": "a lot"}, {"O6": "99000"}, {"year": "soon"}, {"activity": ""}, {"stack_mg_nm3": "-1"}],
)
def test_a_fault_gives_no_document_and_loses_nothing(blank, fault):
    page = blank.submit("Download", WOOD | {"process": "Two booths."} | fault)

    assert page.status == 422
    assert page.soup.select_one(".error-summary a")["href"][1:] in (*fault, "I1")
    assert {name: page.value(name) for name in WOOD | fault} == WOOD | fault
    assert page.value("process") == "Two booths."


def test_it_asks_about_a_change_of_unit_as_the_form_does(blank):
    asked = blank.submit("Calculate", WOOD).submit("Download", {"unit": "t"})

    assert asked.submit("Calculate", {"unit_change": "convert"}).value("I1") == "28"


def test_a_variant_does_not_outlive_its_activity(blank):
    page = blank.submit("Calculate", WOOD | {"activity": "aircraft-painting"})
    assert page.value("ied_variant") == "aerospace"

    assert (
        page.submit("Calculate", {"activity": "metal-plastic-painting"}).value("ied_variant") == ""
    )


def test_every_kind_of_printing_gives_a_plan(blank):
    kinds = [key for key, each in plant_activities().items() if each.snap == "060403"]
    assert {"sheet-fed-offset", "coldset-offset", "flat-screen", "digital-printing"} < set(kinds)

    for key in kinds:
        page = blank.submit("Calculate", WOOD | {"activity": key}).submit("Calculate")
        assert not page.soup.select(".callout-error"), key
        assert plant_activities()[key].ied_activity or not page.soup.select("[data-verdict]")


@pytest.mark.parametrize("environment", [{"REQUESTS_PER_MINUTE": 5, "LARGEST_REQUEST_MB": 1}])
def test_it_has_the_portals_limits_on_size_and_rate(blank):
    assert blank.submit("Calculate", {"process": "x" * 1_100_000}).status == 413
    assert [blank.submit("Calculate").status for _ in range(3)] == [200, 200, 429]


def verdict(page):
    return page.soup.select_one("[data-verdict]")["data-verdict"]


@pytest.mark.parametrize(
    ("stack", "expected"),
    [
        ({"stack_mg_nm3": "60"}, "not-judged"),
        ({"stack_mg_nm3": "60", "stack_serves": "application"}, "met"),
        ({"stack_mg_nm3": "60", "stack_serves": "drying"}, "not-met"),
        ({"stack_mg_nm3": "2oo"}, "not-judged"),
        ({"stack_mg_nm3": "200", "O1": ""}, "not-met"),
    ],
)
def test_a_stack_is_judged_by_where_its_gas_is_from(blank, stack, expected):
    assert verdict(blank.submit("Calculate", WOOD | {"O1": "25000"} | stack)) == expected


def test_a_warning_has_a_box_whose_reason_the_document_prints(blank):
    name, reason = "reason-limit-exceeded", "We move to water-based stains."
    assert not blank.soup.select(f"[name={name}]")
    page = blank.submit("Calculate", WOOD)

    assert reason in pdf_text(page.submit("Download", {name: reason}).response.content)

    within = page.submit("Calculate", {name: reason, "O1": "25000"})
    assert within.value(name) == reason
    assert reason not in pdf_text(within.submit("Download").response.content)


def test_an_error_meets_no_limit_and_sends_nobody_to_an_inspector(blank):
    page = blank.submit("Calculate", WOOD | {"O6": "99000"})

    assert verdict(page) == "not-judged"
    assert "waiver" not in page.texts("[data-code=outputs-exceed-input]")[0]


def test_a_variant_and_a_sector_wait_for_a_return_to_their_activity(blank):
    metal, answers = "metal-plastic-painting", {"bat_sector": "plastic"}
    page = blank.submit("Calculate", WOOD | {"activity": metal})
    away = page.submit("Calculate", answers).submit("Calculate", {"activity": "new-vehicles"})
    assert not away.soup.select(".callout-error")
    cars = away.submit("Calculate", {"ied_variant": "cars-over-5000"})

    back = cars.submit("Calculate", {"activity": metal})
    assert back.value("bat_sector") == "plastic"
    assert (
        back.submit("Calculate", {"activity": "new-vehicles"}).value("ied_variant")
        == "cars-over-5000"
    )


def test_a_year_that_has_not_begun_is_questioned(blank):
    assert "2099 has not begun" in blank.submit("Calculate", WOOD | {"year": "2099"}).text
