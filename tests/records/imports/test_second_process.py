import multiprocessing
import os
import signal
import sys
from dataclasses import replace
from decimal import Decimal

import pytest
from sqlalchemy import select

from app.domain.balance.balance import SiteBalance
from app.domain.errors import RefusalError
from app.records.imports import balances, run
from app.records.imports.outcome import DataError
from app.records.imports.second_process import side_by_side
from app.records.tables.declarations import Declaration, Revision, RevisionBalance
from tests.support.builders import balance

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It forks on Linux alone.")


def numbered(*numbers):
    for number in numbers:
        yield number, os.getpid()


def together(here, there):
    return side_by_side(here, there, order=lambda item: item[0], at_once=2)


def test_the_items_of_two_processes_come_in_order():
    with together(numbered(1, 4), numbered(2, 3, 5)) as items:
        made_here = [(number, pid == os.getpid()) for number, pid in items]
    assert made_here == [(1, True), (2, False), (3, False), (4, True), (5, False)]


def test_with_no_second_process_the_first_does_it_all(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    with together(numbered(2), numbered(1, 3)) as items:
        assert list(items) == list(numbered(1, 2, 3))


def test_a_second_process_that_is_killed_is_not_taken_to_have_finished():
    def killed():
        yield from numbered(1, 2, 3)
        os.kill(os.getpid(), signal.SIGKILL)

    with pytest.raises(RefusalError), together([], killed()) as items:
        list(items)


def test_the_second_process_ends_when_the_first_gives_up():
    with together([], numbered(*range(100_000))) as items:
        _, pid = next(items)
    assert pid not in [each.pid for each in multiprocessing.active_children()]


def country():
    """The sites of each process are peers of the other's. The last is a thousand times too big."""
    return [
        SiteBalance(
            facility_id=f"S{site}",
            year=year,
            balance=balance(I1=(20_000 + site) * (1_000 if site == 69 else 1), O1=year),
        )
        for site in range(70)
        for year in (2018, 2017)
    ]


@pytest.fixture
def stored_by(database, monkeypatch):
    monkeypatch.setattr(run, "FEWEST_FOR_TWO", 1)
    monkeypatch.setattr(run, "has_second_core", lambda: True)

    def stored(rows, *, may_fork):
        with database.writing() as db:
            tallies = balances.import_balances(db, None, rows, source="a.csv", may_fork=may_fork)
            query = select(Declaration.facility_id, Declaration.finding_codes, Revision)
            query = query.add_columns(RevisionBalance.balance).select_from(Declaration)
            query = query.join(Revision, Revision.declaration_id == Declaration.id)
            found = db.execute(query.join(RevisionBalance).order_by(Declaration.id))
            kept = [(site, codes, x.content.assessment, own) for site, codes, x, own in found]
            db.rollback()
        return tallies, kept

    return stored


def test_two_processes_store_what_one_does(stored_by):
    tallies, kept = stored_by(country(), may_fork=True)
    assert (tallies, kept) == stored_by(country(), may_fork=False)
    assert len(kept) == 140
    assert {site for site, codes, *_ in kept if "outlier-size" in codes} == {"S69"}


@pytest.mark.once
def test_the_errors_of_both_processes_are_told(stored_by):
    rows = country()
    for index in (3, 130):
        wrong = replace(rows[index].balance, production=Decimal(-1))
        rows[index] = replace(rows[index], balance=wrong)
    with pytest.raises(DataError) as refused:
        stored_by(rows, may_fork=True)
    found = [(each.row_index, each.code) for each in refused.value.errors]
    assert found == [(3, "negative-quantity"), (130, "negative-quantity")]
