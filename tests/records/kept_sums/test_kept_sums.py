"""Whatever happens to the declarations, what is kept equals a fresh count."""

import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from sqlalchemy import delete, select, text

from app.domain.balance.balance import SiteBalance
from app.domain.errors import RefusalError
from app.domain.inventory.reported import NilReturn
from app.domain.inventory.summing import counted_balance, sum_reports
from app.domain.messages import verbatim
from app.domain.reference.plant_activities import plant_activities
from app.formats.plans import shipped_plan
from app.records.declarations.lookup import get_revision
from app.records.declarations.taking_back import withdraw_revision
from app.records.imports.balances import import_balances
from app.records.inventories.compiling import compile_year
from app.records.inventories.sums import reported_figures
from app.records.kept_sums.keeping import altered_sums, kept_sums_settled
from app.records.merges.merging import merge_sites
from app.records.review.activity_moves import move_balance
from app.records.review.agency_queries import set_aside
from app.records.review.decisions import approve, reopen, return_for_correction
from app.records.review.entered_figures import enter_figures
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Facility
from app.records.tables.kept_sums import KeptSite, KeptSum
from benchmarks.queries import count_queries
from tests.faults.test_races import race
from tests.support.builders import balance
from tests.support.command_line import solvent_ledger
from tests.support.world import SITE, YEAR

FRANCE = shipped_plan("france")
YEARS = range(YEAR - 3, YEAR + 1)
ACTIVITIES = [("060108", 8), ("060108", 9), ("060101", 6), ("060307", 17), ("060403", 3)]
WHY = "Checked against the invoices."


def cars(kg):
    return balance("060101", I1=kg)


def assert_nothing_is_stale(db):
    """Against the signed texts, added up in memory."""
    balances, nil_returns = [], []
    for each in db.scalars(select(Declaration).where(Declaration.counted_number.is_not(None))):
        filed = get_revision(db, each, each.counted_number).content.assessment.balances
        row = partial(SiteBalance, facility_id=each.facility_id, year=each.year)
        balances += [counted_balance(row(balance=x.balance)) for x in filed]
        nil_returns += [] if filed else [NilReturn(each.facility_id, each.year)]
    for year in YEARS[1:]:
        expected = sum_reports(balances, plan=FRANCE, year=year, nil_returns=nil_returns)
        assert reported_figures(db, plan=FRANCE, year=year) == expected
    assert list(altered_sums(db)) == []


class Moves:
    """Each is tried on a site and year taken by chance, and may well be refused."""

    def __init__(self, world, chance):
        self.world, self.chance = world, chance

    def balances(self, fewest=1):
        chosen = self.chance.sample(ACTIVITIES, self.chance.randint(fewest, 3))
        return [self.balance(snap, item) for snap, item in chosen]

    def balance(self, snap, item):
        kg = self.chance.randrange(40_000, 60_000)
        return balance(snap, ied_activity=item, I1=kg, O6=kg // self.chance.randint(4, 9))

    def site(self, db):
        sites = select(Facility.id).filter_by(area_code="N", merged_into=None)
        return self.chance.choice(sorted(db.scalars(sites)))

    def declaration(self, db, *conditions):
        found = db.scalars(select(Declaration).where(*conditions).order_by(Declaration.id)).all()
        if not found:
            raise RefusalError(verbatim(WHY))
        return self.chance.choice(found)

    def sign(self, db):
        site = self.site(db)
        db.rollback()
        self.world.submitted(*self.balances(0), site=site, year=self.chance.choice(YEARS[-2:]))

    def approve(self, db):
        one = self.declaration(db, Declaration.state == "submitted")
        approve(db, self.world.inspector, one.id, number=one.latest_number)

    def send_back(self, db):
        one = self.declaration(db, Declaration.state == "submitted")
        number = one.latest_number
        if self.chance.random() < 0.5:
            return_for_correction(db, self.world.inspector, one.id, number=number, comment=WHY)
        else:
            withdraw_revision(db, self.world.operator, one.id, number=number, reason=WHY)

    def reopen(self, db):
        one = self.declaration(db, Declaration.state == "approved")
        reopen(db, self.world.inspector, one.id, number=one.latest_number, comment=WHY)

    def set_aside(self, db):
        one = self.declaration(db, Declaration.counted_number > 0)
        set_aside(db, self.world.agency, one.id, number=one.counted_number, reason=WHY)

    def move(self, db):
        one = self.declaration(db, Declaration.state == "approved")
        activity = self.chance.choice(list(plant_activities().values()))
        place = {"number": one.latest_number, "position": 0, "installation": ""}
        move_balance(db, self.world.inspector, one.id, activity=activity, reason=WHY, **place)

    def enter(self, db):
        place = {"facility_id": self.site(db), "year": self.chance.choice(YEARS), "number": 0}
        enter_figures(db, self.world.inspector, balances=self.balances(), reason=WHY, **place)

    def import_file(self, db):
        rows = []
        for year in self.chance.sample(YEARS, 2):
            site, filed = self.site(db), self.balances()
            if self.chance.random() < 0.3:
                filed = [balance(self.chance.choice([None, "060108"]), emissions=9_000)]
            rows += [SiteBalance(facility_id=site, year=year, balance=each) for each in filed]
        import_balances(db, None, rows, source="past.csv", replace=True)

    def merge(self, db):
        kept, other = self.site(db), self.site(db)
        standing = {year: self.chance.choice([kept, other]) for year in YEARS}
        merge_sites(db, None, kept_id=kept, other_id=other, standing=standing, reason=WHY)


def test_the_kept_sums_equal_a_fresh_count_after_any_sequence_of_moves(world, database):
    for number in range(6):
        world.add_site(f"S{number}")
    chance, made = random.Random(19), Counter()
    moves = Moves(world, chance)
    names = ["sign", "approve", "import_file"] * 3
    names += ["send_back", "reopen", "set_aside", "move", "enter"] * 2 + ["merge"]
    for name in (name for _ in range(3) for name in chance.sample(names, len(names))):
        with database.transaction(writes=True) as db:
            try:
                getattr(moves, name)(db)
                if chance.random() < 0.2:
                    assert_nothing_is_stale(db)
                if chance.random() < 0.1:
                    raise RefusalError(verbatim(WHY))
                made[name] += 1
            except RefusalError:
                db.rollback()
            db.commit()
        with database.reading() as db:
            assert_nothing_is_stale(db)
    assert made.keys() == set(names)


def test_approvals_at_once_all_reach_the_sums(world, database):
    world.add_site("B")
    filed = [(site, year) for site in (SITE, "B") for year in (YEAR - 1, YEAR)]
    ids = [world.submitted(cars(40_000), site=site, year=year) for site, year in filed]

    race(
        database,
        *(partial(approve, actor=world.inspector, declaration_id=x, number=1) for x in ids),
    )

    with database.reading() as db:
        assert_nothing_is_stale(db)
        assert compile_year(db, None, year=YEAR).sector("060101").emissions_t == 80


@pytest.mark.only_on("postgresql")
def test_reading_its_own_changes_keeps_no_other_approval_waiting(world, database):
    world.add_site("B")
    first, second = (world.submitted(cars(40_000), site=site) for site in (SITE, "B"))

    def approve_second():
        with database.writing() as db:
            db.execute(text("SET LOCAL lock_timeout = '5s'"))
            approve(db, world.inspector, second, number=1)

    with database.writing() as db, ThreadPoolExecutor(1) as pool:
        approve(db, world.inspector, first, number=1)
        with kept_sums_settled(db):
            assert db.scalar(select(KeptSum.sites)) == 1
        pool.submit(approve_second).result()
    with database.reading() as db:
        assert db.scalar(select(KeptSum.sites)) == 2


def test_a_site_is_marked_when_an_earlier_year_is_stored_after_a_later_one(world, database):
    world.add_site("B")
    for site, year in ((SITE, YEAR), (SITE, YEAR - 1), ("B", YEAR - 1), ("B", YEAR)):
        world.approved(cars(40_000), site=site, year=year)
    with database.reading() as db:
        late = select(KeptSite.facility_id, KeptSite.year).where(KeptSite.has_late_history)
        assert db.execute(late).all() == [(SITE, YEAR)]


@pytest.mark.once
def test_a_year_in_which_no_site_is_missing_is_added_up_in_two_queries(world, database):
    for year in (YEAR - 1, YEAR):
        world.approved(cars(40_000), year=year)
    with database.reading() as db:
        assert count_queries(lambda: reported_figures(db, plan=FRANCE, year=YEAR)) == 2


@pytest.mark.once
@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE kept_sums SET emissions_g = 1",
        "DELETE FROM kept_sums",
        "UPDATE kept_sites SET lapsed_until = NULL",
        "INSERT INTO kept_sites VALUES ('X', 2019, 'no kind', 1, 1, 1, 1, NULL, 0)",
    ],
)
def test_verify_finds_sums_changed_by_hand_and_can_count_them_again(world, database, statement):
    world.approved(cars(40_000))
    with database.writing() as db:
        db.execute(text(statement))

    outcome = solvent_ledger("verify")

    assert (outcome.exit_code, "The sums kept for 2019 are not" in outcome.stdout) == (1, True)
    assert solvent_ledger("verify", "--recount").exit_code == 0


def test_restoring_counts_again_whatever_the_backup_held(world, database, tmp_path):
    world.approved(cars(40_000))
    with database.writing() as db:
        db.execute(delete(KeptSum))
    assert solvent_ledger("backup", tmp_path / "all.zip").exit_code == 0

    assert solvent_ledger("restore", "--replace", tmp_path / "all.zip").exit_code == 0

    with database.reading() as db:
        assert compile_year(db, None, year=YEAR).sector("060101").emissions_t == 40
