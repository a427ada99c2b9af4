"""Change whose portal this is. It is read as `db.installation`."""

import hashlib
from dataclasses import asdict, replace

from sqlalchemy import select

from app.domain.errors import InputError
from app.domain.installation import Installation, Letterhead
from app.domain.messages import msg
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.database import Transaction
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.installation import StoredInstallation


def stored_installation(db: Transaction) -> Installation:
    """As the admin chose it, whatever the environment overrides."""
    return db.scalar(select(StoredInstallation.chosen)) or Installation()


def save_installation(db: Transaction, actor: Actor | None, wanted: Installation) -> None:
    """The logo stays as it is."""
    row = _to_change(db, actor)
    _store(db, actor, row, replace(wanted, logo_digest=row.chosen.logo_digest))


def set_logo(db: Transaction, actor: Actor | None, png: bytes | None) -> None:
    row = _to_change(db, actor)
    row.logo_png = png
    digest = hashlib.sha256(png).hexdigest()[:16] if png else None
    _store(db, actor, row, replace(row.chosen, logo_digest=digest))


def read_logo(db: Transaction) -> bytes | None:
    """A PNG."""
    return db.scalar(select(StoredInstallation.logo_png)) if db.installation.logo_digest else None


def letterhead(db: Transaction) -> Letterhead:
    return Letterhead(db.installation.authority, read_logo(db), db.installation.country)


def _to_change(db: Transaction, actor: Actor | None) -> StoredInstallation:
    if actor is not None:
        require(actor, Permission.MANAGE_ACCOUNTS)
    # The threshold decides which sites the public will see.
    begin_sealed_change(db, Sealed.PUBLIC)
    row = db.get(StoredInstallation, 1, populate_existing=True)
    return row or StoredInstallation(id=1, chosen=Installation())


def _store(
    db: Transaction, actor: Actor | None, row: StoredInstallation, wanted: Installation
) -> None:
    if not wanted.languages:
        raise InputError(msg("Offer at least one language."), field="languages")
    before, after = _logged(row.chosen), _logged(wanted)
    if changed := {name: value for name, value in after.items() if value != before[name]}:
        row.chosen = wanted
        db.add(row)
        db.flush()
        db.forget_installation()
        record(db, Event.INSTALLATION_CHANGED, actor, facility_id=None, year=None, **changed)


def _logged(installation: Installation) -> dict[str, str]:
    values = asdict(installation)
    values["languages"] = ", ".join(installation.languages)
    values |= {f"authority_{name}": value for name, value in values.pop("authority").items()}
    return {name: "" if value is None else str(value) for name, value in values.items()}
