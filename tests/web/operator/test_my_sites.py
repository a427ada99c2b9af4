"""What waits for the operator, on the list of sites and on a declaration."""

from app.records.review.questions import open_thread
from tests.support.builders import balance
from tests.support.world import YEAR


def test_many_sites_are_paged_and_can_be_searched(world, visitor):
    for number in range(21):
        world.add_site(f"S{number:02}", town="Lille" if number == 7 else "Lyon")

    first = visitor(world.operator).get("/sites")

    assert first.follow("Next page").texts("h2") == ["S19", "S20"]
    assert first.submit("Find", {"search": "lille"}).texts("h2") == ["S07"]
    assert "No site matches" in first.submit("Find", {"search": "Paris"}).text


def test_a_question_puts_a_filed_site_back_among_those_with_something_to_do(world, visitor):
    world.approved(balance(I1=1_000), year=YEAR - 1)
    declaration_id = world.submitted(balance(I1=1_100))
    operator = visitor(world.operator)
    assert operator.get("/sites?to_do=true").texts("h2") == []

    with world.database.writing() as db:
        open_thread(db, world.inspector, declaration_id, number=1, text="Which paints?")

    sites = operator.get("/sites?to_do=true")
    assert "Submitted 1 question" in sites.text
    assert "Which paints?" in sites.follow(f"View {YEAR}").follow("Read and answer").text
