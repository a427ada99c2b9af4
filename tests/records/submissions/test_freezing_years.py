import pytest
from sqlalchemy import func, select

from app.domain.errors import InputError
from app.domain.inventory.recalculation.results import Cause
from app.records.errors import ForbiddenError, NotFoundError
from app.records.inventories.compiling import compile_year
from app.records.publication.frozen import (
    frozen_inventories,
    get_frozen,
    latest_of_each_year,
    result_of,
)
from app.records.publication.verification import FrozenStanding, recompute_frozen
from app.records.submissions.comparing import year_changes
from app.records.submissions.freezing import freeze_submission
from app.records.submissions.lookup import each_year, previous_submission, submissions
from app.records.tables.publication import FrozenInventory
from app.records.upkeep.verification import find_alterations
from tests.support.builders import tonnes
from tests.support.messages import said
from tests.support.submissions import FIRST, YEARS, Series
from tests.support.world import SITE, YEAR


@pytest.fixture
def country(world):
    return Series(world)


def totals(country, submission):
    with country.database.reading() as db:
        return [result_of(each).total.emissions_t for each in each_year(db, submission)]


def test_each_year_is_frozen_as_it_would_be_alone(country):
    submission = country.submit()
    assert totals(country, submission) == pytest.approx([598 + 1 / 3, 598 + 1 / 3, 590])
    with country.database.reading() as db:
        for frozen in each_year(db, submission):
            assert result_of(frozen) == compile_year(db, None, year=frozen.year)
            assert (
                recompute_frozen(db, country.agency, frozen.id).standing
                is FrozenStanding.REPRODUCED
            )
        assert list(find_alterations(db)) == []


def test_people_save_meanwhile_and_every_year_is_of_the_moment_before(country):
    saved = []

    def save(stage, done, total):
        # On SQLite this would wait in vain for a writer that kept its lock.
        saved.append(2000 + len(saved))
        country.set_national(saved[-1])

    assert totals(country, country.submit(tell=save))[-1] == 590
    assert len(saved) == 2 * (len(YEARS) + 1)


@pytest.mark.once
def test_years_without_a_figure_are_all_named_and_nothing_is_written(country):
    with pytest.raises(InputError) as refusal:
        country.submit(first_year=FIRST - 3)
    assert f"{FIRST - 3} to {FIRST - 1} have no figure" in said(refusal.value.message)
    with country.database.reading() as db:
        assert db.scalar(select(func.count(FrozenInventory.id))) == 0


def test_writing_that_is_cut_short_shows_nowhere_and_leaves_the_name_free(country):
    def cut(stage, done, total):
        if said(stage) == "Storing each year" and done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        country.submit(tell=cut)
    with country.database.reading() as db:
        assert db.scalars(submissions(None)).all() == []
        assert db.scalars(frozen_inventories(None)).all() == []
        assert list(latest_of_each_year(db, country.agency)) == []
        with pytest.raises(NotFoundError):
            get_frozen(db, None, db.scalar(select(func.min(FrozenInventory.id))))
    assert len(totals(country, country.submit())) == 3
    with country.database.reading() as db:
        assert list(find_alterations(db)) == []


@pytest.mark.once
@pytest.mark.parametrize(
    ("choice", "field"),
    [
        ({"name": " February "}, "name"),
        ({"name": " "}, "name"),
        ({"name": "B", "first_year": YEAR + 1}, "last_year"),
        ({"name": "B", "first_year": 90}, "first_year"),
    ],
)
def test_a_taken_name_or_a_wrong_range_is_refused_at_its_field(country, choice, field):
    country.submit(first_year=YEAR)
    with pytest.raises(InputError) as refusal:
        country.submit(**choice)
    assert refusal.value.field == field


@pytest.mark.once
def test_only_the_agency_freezes(world):
    with pytest.raises(ForbiddenError):
        freeze_submission(
            world.database, world.inspector, first_year=YEAR, last_year=YEAR, name="Mine"
        )


@pytest.mark.once
def test_a_comparison_gives_each_shared_year_its_own_causes(country):
    first = country.submit()
    country.correct()
    country.set_national(1060, year=FIRST)
    second = country.submit("March")
    with country.database.reading() as db:
        assert previous_submission(db, None, second).id == first.id
        assert previous_submission(db, None, first) is None
        changes = list(year_changes(db, first, second))
    # 60 t more solvent, of which 49 / 60 is emitted.
    assert [each.parts_g for each in changes] == [
        {Cause.STATISTICS: tonnes(49)},
        {},
        {Cause.CORRECTED: tonnes(10)},
    ]
    assert list(changes[2].site_names) == [SITE]
