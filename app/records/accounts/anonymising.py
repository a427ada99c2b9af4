"""Take a person's name and address out of a closed account, and out of what it left behind.

Signatures stay, as they are part of what was hashed. So does the stored text of the append-only
tables, which `tables.anonymity` reads under the alias.
"""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sqlalchemy import Text, delete, func, or_, select, type_coerce, update

from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.language.catalogue import Language
from app.language.wording import Wording
from app.records.accounts.accounts import get_account
from app.records.accounts.grants import withdraw_grant
from app.records.audit.log import record
from app.records.database import Lock, Transaction
from app.records.errors import ConflictError
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.records.schema import all_tables
from app.records.tables.accounts import Account, SiteGrant
from app.records.tables.anonymity import MaskedEntry
from app.records.tables.audit import AuditEntry
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration, DraftBalance, EditedSheet, Revision
from app.records.tables.mail import Mail, Notice
from app.records.tables.sign_ins import PasswordLink

# Rows that are of no use to anyone else.
_OWN_TABLES = """access_requests api_tokens inspector_areas kept_files long_tasks notices outbox
provider_identities recovery_codes remembered_readings reminders sign_ins"""
# A table, its copy of a name, and when that was written.
_COPIED_NAMES = (
    ("access_requests", "decider_name", "decided_at"),
    ("agency_queries", "asked_by_name", "asked_at"),
    ("agency_queries", "closed_by_name", "closed_at"),
    ("amendment_requests", "requested_by_name", "requested_at"),
    ("amendment_requests", "decided_by_name", "decided_at"),
    ("year_requests", "requested_by_name", "requested_at"),
    ("year_requests", "decided_by_name", "decided_at"),
)


def count_signatures(db: Transaction, account: Account) -> int:
    return db.scalar(select(func.count()).where(Revision.signer_id == account.id)) or 0


def require_named(account: Account) -> None:
    if account.anonymised_at:
        raise ConflictError(msg("This account is anonymised for good. Invite the person afresh."))


def anonymise(db: Transaction, actor: Actor, account_id: int, *, typed_email: str) -> None:
    require(actor, Permission.MANAGE_ACCOUNTS)
    db.hold(Lock.ACCOUNTS)
    account = get_account(db, account_id)
    require_named(account)
    if account.active:
        raise ConflictError(msg("Only a closed account can be anonymised. Deactivate it first."))
    if typed_email.strip().lower() != account.email.lower():
        raise InputError(msg("Type the address exactly as it is shown above."), field="email")
    email, tables = account.email, all_tables().tables
    logged = select(AuditEntry.account_name).filter_by(account_id=account.id).distinct()
    names = {account.name, *filter(None, db.scalars(logged))}
    about = entries_about(db, account)

    wording = Wording(Language(db.installation.languages[0]), as_shipped=True)
    account.name = wording.text(msg("Former user {number}", number=account.id))
    account.email = f"{account.id}@anonymised.invalid"
    account.password_hash = account.totp_secret = account.totp_last_step = None
    account.last_signed_in_at, account.anonymised_at = None, db.now

    for table in map(tables.__getitem__, _OWN_TABLES.split()):
        db.execute(delete(table).where(table.c.account_id == account.id))
    for by_address in (Mail, PasswordLink):
        db.execute(delete(by_address).filter_by(email=email))
    for grant in db.scalars(select(SiteGrant).filter_by(account_id=account.id)).all():
        withdraw_grant(db, actor, grant)
    db.add_all(MaskedEntry(position=each.position, account_id=account.id) for each in about)
    _rename_copies(db, account, names)
    _rename_in_drafts(db, account, names, {each.facility_id for each in about})
    _rename_in_notices(db, account, names, email)
    record(db, Event.ACCOUNT_ANONYMISED, actor, email=account.name)


def entries_about(db: Transaction, account: Account) -> list[AuditEntry]:
    """Those that give its address. One that is masked already was about an earlier holder."""
    mentions_it = _holds(AuditEntry.details, account.email)
    found = db.scalars(select(AuditEntry).where(mentions_it).order_by(AuditEntry.position))
    return [entry for entry in found if entry.details.get("email") == account.email]


def _as_json(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _holds(column: Any, text: str) -> Any:
    return type_coerce(column, Text).contains(_as_json(text), autoescape=True)


def _moments(account: Account) -> Any:
    """A transaction has one time for all that it writes, which tells a person from a namesake."""
    return select(AuditEntry.at).filter_by(account_id=account.id)


def _rename_copies(db: Transaction, account: Account, names: set[str]) -> None:
    for table_name, name, at in _COPIED_NAMES:
        table = all_tables().tables[table_name]
        theirs = table.c[name].in_(names) & table.c[at].in_(_moments(account))
        db.execute(update(table).where(theirs).values({name: account.name}))


def _rename_in_drafts(
    db: Transaction, account: Account, names: set[str], sites: set[str | None]
) -> None:
    """A draft remembers who last wrote each field, to say so when two edits clash."""
    drafts = select(Declaration.id).where(Declaration.facility_id.in_(sites - {None}))
    balances = select(DraftBalance.id).where(DraftBalance.declaration_id.in_(drafts))
    for column, at_their_sites in (
        (Declaration.reasons, Declaration.id.in_(drafts)),
        (Declaration.texts, Declaration.id.in_(drafts)),
        (DraftBalance.entries, DraftBalance.id.in_(balances)),
        (EditedSheet.edits, EditedSheet.balance_id.in_(balances)),
    ):
        for name in names:
            old, new = (f'{{"name":{_as_json(each)},"page_id":' for each in (name, account.name))
            renamed = func.replace(type_coerce(column, Text), old, new, type_=Text)
            change = update(column.class_).where(at_their_sites, _holds(column, name))
            db.execute(
                change.values({column: renamed}).execution_options(synchronize_session=False)
            )


def _rename_in_notices(db: Transaction, account: Account, names: set[str], email: str) -> None:
    aliases = dict.fromkeys((*names, email), account.name)
    for table in (Notice, Mail):
        theirs = or_(table.created_at.in_(_moments(account)), _holds(table.body, email))
        named = or_(*(_holds(part, x) for part in (table.subject, table.body) for x in aliases))
        rows: list[Any] = list(db.scalars(select(table).where(theirs, named)))
        for row in rows:
            row.subject, row.body = _renamed(row.subject, aliases), _renamed(row.body, aliases)


def _renamed(message: Message, aliases: Mapping[str, str]) -> Message:
    params = dict(message.params)
    for key, value in params.items():
        if isinstance(value, Message):
            params[key] = _renamed(value, aliases)
        elif isinstance(value, str):
            params[key] = aliases.get(value, value)
    return replace(message, params=params)
