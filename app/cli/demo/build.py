"""Fill an empty database with a synthetic country."""

from datetime import timedelta

from app.cli.demo import filing
from app.cli.demo.campaign import DAYS_LEFT, DAYS_OPEN, play_campaign
from app.cli.demo.closure import register_closures, with_closure
from app.cli.demo.country import Country, Size, invent_country
from app.cli.demo.geography import invent_outlines
from app.cli.demo.inventory import set_up_inventory
from app.cli.demo.people import People, create_people
from app.cli.demo.plants import invent_worksheets
from app.cli.demo.publication import freeze_past_years
from app.cli.demo.stories import Story
from app.domain.installation import Authority, Installation
from app.domain.licences import USUAL_LICENCES
from app.domain.maps.layout import lay_out
from app.domain.maps.matching import match_areas
from app.records.campaigns.campaigns import set_campaign
from app.records.database import Database, Transaction
from app.records.imports.areas import import_areas
from app.records.imports.balances import import_balances
from app.records.imports.facilities import import_facilities
from app.records.installation import save_installation
from app.records.open_data.presentation import save_map, set_licence
from app.records.review.decisions import approve
from app.records.review.screening import refresh_screening
from app.records.roles import Actor, Role
from app.records.submissions.publishing import publish_submission

_SOURCE = "Synthetic history"
_AUTHORITY = Authority(name="Demonstration Authority", email="solvents@example.org")


def build_demo(database: Database, size: Size) -> Country:
    """The campaign opened two months ago, and has one to run."""
    with database.writing() as db:
        now, today = db.now, db.today
        opens_on = today - timedelta(days=DAYS_OPEN)
        country = with_closure(invent_country(size, last_year=opens_on.year - 1))
        year = country.years[-1]
        filers = [site for site in country.sites if site.story is not Story.IMPORTED]

        db.now = now - timedelta(days=365 + DAYS_OPEN)
        save_installation(db, None, Installation(authority=_AUTHORITY))
        import_areas(db, None, country.areas, source=_SOURCE)
        import_facilities(db, None, [site.record for site in country.sites], source=_SOURCE)
        people = create_people(db, filers)
        _import_history(db, country)
        register_closures(db, people.by_role[Role.ADMIN], country)
        _file_with_worksheets(db, people, country)

        db.now = now - timedelta(days=DAYS_OPEN)
        deadline = today + timedelta(days=DAYS_LEFT)
        set_campaign(db, people.by_role[Role.ADMIN], year, opens_on=opens_on, deadline=deadline)
        refresh_screening(db, year)
        set_up_inventory(db, people.by_role[Role.AGENCY], country)
        submission_id = freeze_past_years(db, people.by_role[Role.AGENCY], country)
        play_campaign(db, people, country.sites, year=year, now=now)

        db.now = now
        refresh_screening(db, year)
    # Publishing checks each inventory against the audit log, which the commit has just written.
    publish_submission(database, people.by_role[Role.AGENCY], submission_id)
    with database.writing() as db:
        _present_register(db, people.by_role[Role.ADMIN], country)
    return country


def _present_register(db: Transaction, admin: Actor, country: Country) -> None:
    drawn = lay_out(match_areas(invent_outlines(country.districts), country.areas))
    save_map(db, admin, drawn, file_name="invented.geojson", credit="invented")
    set_licence(db, admin, USUAL_LICENCES["CC0-1.0"])


def _import_history(db: Transaction, country: Country) -> None:
    years, (first, *others) = country.years, country.sites
    rows = [*first.rows(years[:-2]), *(row for site in others for row in site.rows(years[:-1]))]
    import_balances(db, None, rows, source=_SOURCE)


def _file_with_worksheets(db: Transaction, people: People, country: Country) -> None:
    """The demo operator's first site filed last year itself, and so has sheets to carry over."""
    site, year = country.sites[0], country.years[-2]
    operator, balances = people.operators[site.id], site.balances[year]
    deadline = db.today + timedelta(days=DAYS_OPEN + DAYS_LEFT)
    set_campaign(db, people.by_role[Role.ADMIN], year, opens_on=db.today, deadline=deadline)
    db.now += timedelta(days=DAYS_OPEN)
    worksheets = invent_worksheets(balances[0])
    declaration = filing.draft(
        db, operator, balances, facility_id=site.id, year=year, worksheets=worksheets
    )
    filing.sign(db, operator, declaration)
    db.now += timedelta(days=5)
    approve(db, people.by_role[Role.INSPECTOR], declaration.id, number=1)
