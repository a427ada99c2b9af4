"""The form, the API, the inspector's page and the PDF give the same verdict on the limits."""

from decimal import Decimal

import pytest

from app.domain.balance.permits import PermitLimits
from app.records.review.permits import save_permit
from tests.api.calling import Caller, token_for
from tests.support.builders import balance
from tests.support.documents import pdf_text
from tests.support.world import SITE, YEAR


def sign(operator, declaration_id):
    page = operator.get(f"/declarations/{declaration_id}/reasons")
    reasons = {each["name"]: "Measured." for each in page.soup.select("main textarea")}
    page.submit("Save and continue", reasons).submit("Sign and submit", {"certified": "yes"})


@pytest.mark.once
def test_a_stack_over_its_limit_is_not_met_anywhere(world, visitor, client, database):
    draft = world.draft(balance(I1=100_000, O5=70_934, ied_activity=8))
    operator = visitor(world.operator)
    form = operator.get(f"/declarations/{draft}").follow("Painting metal")
    stack = {"name": "Booth", "concentration_mg_nm3": "165", "reading": "carbon"}
    rows = {
        "mix": {"name": "toluene", "share_pct": "100"},
        "stacks": stack | {"flow_nm3_h": "20000", "hours": "4000"},
    }
    for sheet, row in rows.items():
        page = operator.get(f"{form.path}/worksheets/{sheet}")
        key = page.soup.select_one("input[name=row]")["value"]
        page.submit("Save", {f"{key}-{column}": text for column, text in row.items()})
    form = operator.get(form.path)
    sign(operator, draft)

    for page in (form, visitor(world.inspector).get(f"/review/{draft}")):
        assert page.texts("[data-verdict=not-met]")
        assert "Waste gas: Booth Not met 75 mg C/Nm³ 165 mg C/Nm³" in page.text
    pdf = operator.get(f"/declarations/{draft}/revisions/1/pdf").response.content
    assert "14.6 % 5.4 points Not met" in pdf_text(pdf)
    api = Caller(client, token_for(database, world.operator))
    [line] = api("GET", f"/declarations/{draft}/revisions/1")["balances"]
    assert (line["verdict"], line["limits"][0]["met"]) == ("not-met", False)
    assert line["limit_details"][0]["stacks"][0]["mean"] == 165


@pytest.mark.once
def test_new_cars_meet_the_limit_per_body_on_the_form_and_by_api(world, visitor, client, database):
    draft = world.draft(balance("060101", ied_activity=6, ied_variant="new-vehicles"))
    form = visitor(world.operator).get(f"/declarations/{draft}").follow("Painting new cars")
    cars = {"ied_variant": "cars-over-5000", "production": "10000000", "production_unit": "m2"}
    uncounted = form.submit("Recalculate", cars | {"I1": "470000"})
    assert uncounted.texts("[data-verdict=not-judged]")
    counted = uncounted.submit("Recalculate", {"vehicles": "120 000"})
    assert counted.texts("[data-verdict=met]") == ["Annex VII is met."]
    assert "allows 486,000 kg for 120,000 bodies" in counted.text

    sent = cars | {"snap": "060101", "ied_activity": 6, "unit": "t", "I1": 470, "vehicles": 120_000}
    api = Caller(client, token_for(database, world.operator))
    sent["production"] = 10_000_000
    for year, verdict in ((2019, "met"), (2025, "not-met")):
        [line] = api("POST", "/check", {"year": year, "balances": [sent]})["balances"]
        assert (line["limits"][0]["met"], line["verdict"]) == (True, verdict)


@pytest.mark.once
def test_lines_that_share_a_breach_are_asked_about_it_once(world, visitor):
    wood = {"I1": 14_000, "O1": 1_000, "ied_activity": 10}
    draft = world.draft(*(balance("060107", installation=name, **wood) for name in "AB"))
    operator = visitor(world.operator)
    assert len(operator.get(f"/declarations/{draft}/reasons").texts("main textarea")) == 1
    sign(operator, draft)
    assert world.declaration(draft).latest_number == 1


def test_a_permits_limits_follow_a_moved_balance(world, visitor, database):
    line = balance(I1=40_000, O1=28_000, ied_activity=8)
    with database.writing() as db:
        for year, pct in ((2010, 50), (2015, 35), (2030, 12)):
            limits = PermitLimits(reference=f"Order {year}", fugitive_pct=Decimal(pct))
            save_permit(db, world.inspector, SITE, key=line.key, first_year=year, limits=limits)
    earlier, filed = world.approved(line, year=YEAR - 1), world.approved(line)
    inspector = visitor(world.inspector)

    moved = inspector.get(f"/review/{filed}/balances/0/activity").submit(
        "Move the balance", {"activity": "coil-coating", "reason": "A coil line."}
    )

    assert "Fugitive limit Met" in moved.text
    assert "Permit: Order 2015" in moved.text
    assert inspector.get(f"/sites/{SITE}/permits").text.count("Order 2030") == 4
    assert "arose since" not in inspector.get(f"/review/{earlier}").text


@pytest.mark.once
def test_a_bat_sector_does_not_stop_a_move_to_an_item_with_other_sectors(world, visitor):
    filed = world.approved(balance(I1=40_000, O1=34_000, ied_activity=8, bat_sector="metal"))

    form = visitor(world.inspector).get(f"/review/{filed}/balances/0/activity")
    moved = form.submit("Move the balance", {"activity": "wood-coating", "reason": "Doors."})

    assert world.declaration(filed).latest_number == 2
    assert "Annex VII, Part 2, item 10" in moved.text


@pytest.mark.once
def test_a_bat_sector_waits_for_a_return_to_its_item(world, visitor):
    draft = world.draft(balance(I1=40_000, O1=34_000, ied_activity=8, bat_sector="metal"))
    form = visitor(world.operator).get(f"/declarations/{draft}").follow("Painting metal")

    wood = form.follow("Change the activity").submit("Continue", {"activity": "wood-coating"})
    assert not wood.soup.select(".callout-error")

    back = {"activity": "metal-plastic-painting"}
    assert (
        wood.follow("Change the activity").submit("Continue", back).value("bat_sector") == "metal"
    )


@pytest.mark.once
def test_the_plan_of_a_moved_balance_keeps_its_actions(world, visitor):
    draft = world.draft(balance(I1=40_000, O1=4_000, ied_activity=8))
    operator, inspector = visitor(world.operator), visitor(world.inspector)
    action = {"description": "Close the drums", "due_on": "2040-06-30"}
    operator.get(f"/declarations/{draft}/actions").submit("Add the action", action)
    sign(operator, draft)
    inspector.get(f"/review/{draft}").submit("Approve")

    inspector.get(f"/review/{draft}/balances/0/activity").submit(
        "Move the balance", {"activity": "wood-coating", "reason": "Doors."}
    )

    document = operator.get(f"/declarations/{draft}/revisions/2/pdf").response.content
    assert "Close the drums" in pdf_text(document)
