"""A site's page and its timeline, for each kind of reader."""

import pytest
from sqlalchemy import Engine, event

from app.domain.balance.balance import SiteBalance
from app.records.audit.log import record
from app.records.declarations.taking_back import withdraw_revision
from app.records.imports.balances import import_balances
from app.records.review.decisions import return_for_correction
from app.records.tables.audit_events import Event
from app.records.timelines.timeline import timeline
from tests.support.builders import balance
from tests.support.world import SITE, YEAR

PAGE = f"/sites/{SITE}"


def figures(page):
    return page.texts("[aria-label*=years] td.num")


def test_the_history_adds_up_a_year_and_marks_what_does_not_count(world, visitor):
    paint, glue = balance(I1=50000, O6=8000), balance(I1=1000, snap="060405")
    world.approved(paint, glue, year=YEAR - 1)
    world.submitted(balance(I1=60000, O6=9000))

    page = visitor(world.inspector).get(PAGE)

    assert figures(page) == ["60,000", "51,000", "51,000", "43,000"]
    assert "Signed by the operator · Not counted" in page.text
    assert page.texts(".drawing tbody tr") == [f"{YEAR - 1} 43,000 51,000"]


@pytest.mark.once
def test_a_nil_return_and_an_unfiled_year_have_no_figure(world, visitor):
    world.approved(year=YEAR - 1)

    page = visitor(world.operator).get(PAGE)

    assert figures(page) == ["–"] * 4
    assert "Nil return" in page.text
    assert not page.texts(".drawing")
    assert page.submit(f"Start {YEAR}").path.startswith("/declarations/")


@pytest.mark.once
def test_staff_learn_nothing_of_a_draft_and_outsiders_nothing_of_the_site(world, visitor):
    world.draft(balance(I1=77000))

    page = visitor(world.inspector).get(PAGE)

    assert "Draft" not in page.text
    assert f"Enter figures {YEAR}" in page.text
    for outsider in (world.other_operator, world.other_inspector):
        assert visitor(outsider).get(PAGE).status == 404
        assert visitor(outsider).get(f"{PAGE}/timeline").status == 404


def test_each_reader_has_their_own_part_of_the_timeline(world, visitor):
    declaration_id = world.submitted(balance(I1=77000))
    with world.database.writing() as db:
        return_for_correction(db, world.inspector, declaration_id, number=1, comment="Is it 77 t?")
        record(db, Event.QUERIED, world.agency, facility_id=SITE, year=YEAR, comment="Odd site.")

    def read(actor):
        with world.database.reading() as db:
            return [(x.title.text, x.comment) for x in timeline(db, actor, SITE, year=YEAR)]

    signed, returned = ("Signed and submitted", None), ("Returned for correction", "Is it 77 t?")
    assert read(world.preparer) == [returned, signed, ("Draft started", None)]
    assert read(world.agency) == [("Queried by the agency", "Odd site."), returned, signed]
    assert read(world.admin) == [("Returned for correction", None), signed]
    assert "77" not in visitor(world.admin).get(PAGE).text


@pytest.mark.once
def test_the_number_of_queries_does_not_grow_with_the_years_or_the_sites(world, visitor):
    inspector = visitor(world.inspector)

    def queries():
        statements = []

        def note(*call):
            statements.append(call)

        event.listen(Engine, "before_cursor_execute", note)
        for path in (PAGE, f"{PAGE}/team", "/register"):
            inspector.get(path)
        event.remove(Engine, "before_cursor_execute", note)
        return len(statements)

    before = queries()
    for year in (YEAR - 1, YEAR):
        world.approved(balance(I1=1000), year=year)
        world.add_site(f"site-{year}")

    assert queries() == before


def test_imported_totals_leave_gaps_and_a_partial_input_is_unknown(world, visitor):
    rows = [
        SiteBalance(facility_id=SITE, year=year, balance=each)
        for year, each in (
            (2014, balance(None, emissions=0)),
            (2016, balance(emissions=500)),
            (2016, balance("060405", I1=900, emissions=700)),
        )
    ]
    with world.database.writing() as db:
        import_balances(db, None, rows, source="history.csv")

    page = visitor(world.operator).get(PAGE)

    assert page.texts(".drawing tbody tr") == ["2014 0", "2015 –", "2016 1,200"]
    assert figures(page)[-4:] == ["–", "1,200", "–", "0"]
    assert "Revision 1 2016 · Imported" in page.text


@pytest.mark.once
def test_the_chart_and_its_download_follow_what_is_accepted(world, visitor):
    world.approved(balance(I1="50000.125", O6=10000), year=YEAR - 1)
    inspector = visitor(world.inspector)
    assert inspector.get(PAGE).texts(".chart h2") == ["Accepted figures by year"]

    world.approved(balance(I1=38000, O6=8000))
    page = inspector.get(PAGE)
    link = page.soup.select_one(".chart-source a")["href"]

    assert page.texts(".chart h2") == [f"Emissions fell by 25 % from {YEAR - 1} to {YEAR}"]
    assert inspector.client.get(link).text.splitlines()[1:] == [
        f"{SITE},{YEAR - 1},1,50000.125,40000.125",
        f"{SITE},{YEAR},1,38000,30000",
    ]
    assert SITE not in visitor(world.admin).client.get(link).text


@pytest.mark.once
def test_a_signature_that_was_withdrawn_is_not_the_timelines_last_word(world, database):
    declaration_id = world.submitted(balance(I1=77000))
    with database.writing() as db:
        withdraw_revision(db, world.operator, declaration_id, number=1, reason="Not 77 t.")

    with database.reading() as db:
        readers = (world.preparer, world.inspector, world.admin)
        latest = [timeline(db, actor, SITE, year=YEAR)[0] for actor in readers]

    assert {each.title.text for each in latest} == {"Withdrawn by the operator"}
    assert [each.comment for each in latest] == ["Not 77 t.", "Not 77 t.", None]
