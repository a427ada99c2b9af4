"""A small country to test in: two areas, two sites, two campaigns and an account for each role."""

from collections import namedtuple
from contextlib import closing
from copy import copy
from datetime import date, datetime, timedelta
from functools import cache

import pytest

from app.domain.declarations.editing import Edit, Writer
from app.records.accounts.accounts import create_account
from app.records.accounts.grants import grant_site
from app.records.accounts.passwords import hash_password
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.database import Database
from app.records.declarations.drafts.balances import new_row
from app.records.declarations.drafts.draft import (
    draft_rows,
    note_change,
    open_draft,
    read_draft,
    save_reasons,
    set_nil_return,
)
from app.records.declarations.drafts.new_draft import start_declaration
from app.records.declarations.signing import sign_declaration
from app.records.engines import SQLITE_FILE
from app.records.review.decisions import approve
from app.records.roles import Role
from app.records.tables.accounts import Account, InspectorArea
from app.records.tables.campaigns import Campaign
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Area, Facility
from app.settings import Settings
from tests.support.databases import copy_database

YEAR = 2019
SITE = "064.01000"
OTHER_SITE = "070.02000"
PASSWORD = "a long enough password"


@cache
def _password_hash():
    return hash_password(PASSWORD)


class World:
    """Each person is an `Actor`, with the address `<name>@example.org`."""

    def __init__(self, database):
        self.database = database
        with database.writing() as db:
            db.add_all([Area(code="N", name="North"), Area(code="S", name="South")])
            deadline = db.today + timedelta(days=30)
            for year in (YEAR - 1, YEAR):
                db.add(Campaign(year=year, opens_on=date(year + 1, 1, 1), deadline=deadline))
            db.flush()
            db.add(Facility(id=SITE, name="Paint shop", nace="2561Z", area_code="N"))
            db.add(Facility(id=OTHER_SITE, name="Print works", nace="1812Z", area_code="S"))
            db.flush()
            self.operator = _person(db, "operator", Role.OPERATOR, site=SITE)
            self.preparer = _person(db, "preparer", Role.PREPARER, site=SITE)
            self.other_operator = _person(db, "other-operator", Role.OPERATOR, site=OTHER_SITE)
            self.inspector = _person(db, "inspector", Role.INSPECTOR, area="N")
            self.other_inspector = _person(db, "other-inspector", Role.INSPECTOR, area="S")
            self.agency = _person(db, "agency", Role.AGENCY)
            self.admin = _person(db, "admin", Role.ADMIN)

    def add_site(self, facility_id, **fields):
        """One more site of `operator`, in the area of `inspector`."""
        with self.database.writing() as db:
            # As the portal would, or `verify` takes the new site for an alteration.
            begin_sealed_change(db, Sealed.REGISTER)
            db.add(Facility(id=facility_id, **{"name": facility_id, "area_code": "N", **fields}))
            db.flush()
            account = db.get(Account, self.operator.id)
            grant_site(db, None, account, facility_id=facility_id, role=Role.OPERATOR)

    def draft(self, *balances, site=SITE, year=YEAR):
        """Makes these the draft's balances, and returns the declaration's id."""
        operator = self._operator_of(site)
        with self.database.writing() as db:
            started = start_declaration(db, operator, facility_id=site, year=year)
            declaration = open_draft(db, operator, started.id)
            for row in draft_rows(db, declaration):
                db.delete(row)
            db.add_all(new_row(declaration, each) for each in balances)
            note_change(db, operator, declaration)
        return declaration.id

    def submitted(self, *balances, site=SITE, year=YEAR):
        """Signed, with a reason for each warning. With no balance it is a nil return."""
        operator, declaration_id = (
            self._operator_of(site),
            self.draft(*balances, site=site, year=year),
        )
        with self.database.writing() as db:
            if not balances:
                set_nil_return(db, operator, declaration_id, "The site has closed.")
            declaration = open_draft(db, operator, declaration_id)
            warnings = read_draft(db, declaration).assessment.unexplained
            reasons = {remark.key: "Checked against invoices." for remark in warnings}
            save_reasons(
                db, operator, declaration, Edit(base={}, mine=reasons, writer=Writer("", ""))
            )
            sign_declaration(db, operator, declaration_id, version=declaration.version)
        return declaration_id

    def approved(self, *balances, site=SITE, year=YEAR):
        declaration_id = self.submitted(*balances, site=site, year=year)
        inspector = self.other_inspector if site == OTHER_SITE else self.inspector
        with self.database.writing() as db:
            number = db.get(Declaration, declaration_id).latest_number
            approve(db, inspector, declaration_id, number=number)
        return declaration_id

    def declaration(self, declaration_id):
        with self.database.reading() as db:
            return db.get(Declaration, declaration_id)

    def _operator_of(self, site):
        return self.other_operator if site == OTHER_SITE else self.operator


def _person(db, name, role, *, site=None, area=None):
    label = name.replace("-", " ").capitalize()
    account = create_account(db, None, email=f"{name}@example.org", name=label, roles=[role])
    account.password_hash = _password_hash()
    if site:
        grant_site(db, None, account, facility_id=site, role=role)
    if area:
        db.add(InspectorArea(account_id=account.id, area_code=area))
    return account.actor


_Ready = namedtuple("_Ready", "world template")
_ready = {}


@pytest.fixture
def ready_world(backend, environment, request, tmp_path_factory):
    """The country built once, for `settings` to copy. Other settings might build another."""
    if "world" not in request.fixturenames or environment:
        return None
    # Its deadlines count from today.
    name = f"world_{backend}_{datetime.now(Settings().time_zone):%Y%m%d}"
    if name not in _ready:
        folder = tmp_path_factory.mktemp(name)
        url = copy_database(request, backend, None, folder, name)
        with closing(Database(Settings(data_dir=folder, database_url=url or None))) as database:
            _ready[name] = _Ready(World(database), name if url else folder / SQLITE_FILE)
    return _ready[name]


@pytest.fixture
def world(database, ready_world):
    if ready_world is None:
        return World(database)
    world = copy(ready_world.world)
    world.database = database
    return world
