"""Play the campaign under way, in the order in which its events would have happened."""

import heapq
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from random import Random

from app.cli.demo import filing
from app.cli.demo.country import Site
from app.cli.demo.people import People
from app.cli.demo.stories import (
    EXTENSION_REASON,
    NIL_REASON,
    OVERSTATING_WASTE,
    RETURN_COMMENT,
    Story,
    as_first_filed,
)
from app.records.campaigns.site_terms import extend_deadline
from app.records.database import Transaction
from app.records.declarations.drafts.draft import set_nil_return
from app.records.imports.balances import import_balances
from app.records.review.decisions import approve, return_for_correction
from app.records.roles import Role

DAYS_OPEN = 60
DAYS_LEFT = 30
_SITES_AN_IMPORT = 60

Steps = Iterator[datetime]
"""Yields the time of its next step, and takes that step when it is resumed."""

_REVIEWED = (Story.APPROVED, Story.RETURNED, Story.CORRECTED, Story.NIL)


def play_campaign(
    db: Transaction, people: People, sites: Sequence[Site], *, year: int, now: datetime
) -> None:
    imported = [site for site in sites if site.story is Story.IMPORTED]
    stories = [_steps(db, people, site, year=year, now=now) for site in sites]
    stories.append(_imports(db, imported, year=year, now=now))
    waiting = [(at, index) for index, steps in enumerate(stories) if (at := next(steps, None))]
    heapq.heapify(waiting)
    while waiting:
        db.now, index = heapq.heappop(waiting)
        if at := next(stories[index], None):
            heapq.heappush(waiting, (at, index))


def _imports(db: Transaction, sites: Sequence[Site], *, year: int, now: datetime) -> Steps:
    """Spread over the campaign, so that its progress is a slope and not a cliff."""
    for start in range(0, len(sites), _SITES_AN_IMPORT):
        batch = sites[start : start + _SITES_AN_IMPORT]
        yield now - timedelta(days=DAYS_OPEN * (len(sites) - start - len(batch)) // len(sites))
        rows = [row for site in batch for row in site.rows(range(year, year + 1))]
        import_balances(db, None, rows, source="Synthetic filings from another system")


def _steps(db: Transaction, people: People, site: Site, *, year: int, now: datetime) -> Steps:
    story, chance = site.story, Random(site.id)
    if story in (Story.NOT_STARTED, Story.IMPORTED):
        return
    operator, inspector = people.operators[site.id], people.by_role[Role.INSPECTOR]

    def days(fewest: float, most: float) -> timedelta:
        return timedelta(seconds=round(86_400 * chance.uniform(fewest, most)))

    yield now - (days(17, DAYS_OPEN - 2) if story in _REVIEWED else days(5, 16))
    if story is Story.EXTENDED:
        later = (now + timedelta(days=DAYS_LEFT + 21)).date()
        extend_deadline(
            db, inspector, facility_id=site.id, year=year, deadline=later, reason=EXTENSION_REASON
        )
        return
    balances = as_first_filed(story, site.balances[year], site.balances.get(year - 1, ()))
    declaration = filing.draft(
        db, operator, () if story is Story.NIL else balances, facility_id=site.id, year=year
    )
    if story is Story.WAIVER_ASKED:
        filing.ask_for_waiver(db, operator, declaration)
    if story in (Story.DRAFT, Story.WAIVER_ASKED):
        return
    if story in OVERSTATING_WASTE:
        filing.attach_waste_tickets(db, operator, declaration, balances[0])
    if story is Story.NIL:
        set_nil_return(db, operator, declaration.id, NIL_REASON)
    filing.sign(db, operator, declaration)
    if story in (Story.GROSS_WASTE, Story.RETURNED):
        yield db.now + days(0.5, 2)
        thread_id = filing.ask_about_waste(db, inspector, declaration)
        yield db.now + days(0.5, 2)
        filing.answer_about_waste(db, operator, declaration, thread_id)
    if story not in _REVIEWED:
        return

    yield db.now + days(1, 4)
    if story in (Story.RETURNED, Story.CORRECTED):
        return_for_correction(db, inspector, declaration.id, number=1, comment=RETURN_COMMENT)
        if story is Story.RETURNED:
            return
        yield db.now + days(1, 4)
        filing.correct(db, operator, declaration, site.balances[year])
        filing.sign(db, operator, declaration)
        yield db.now + days(1, 4)
    approve(db, inspector, declaration.id, number=declaration.latest_number)
