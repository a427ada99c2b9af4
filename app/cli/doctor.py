"""`solvent-ledger doctor`: what would go wrong in this installation, each with its remedy."""

import os
import platform
import re
import sqlite3
import stat
from collections.abc import Iterator
from contextlib import closing
from ipaddress import ip_network
from pathlib import Path
from typing import Literal, NamedTuple

import typer
from joserfc.errors import JoseError
from sqlalchemy import func, select, text

from app import __version__
from app.cli.console import Exit, plain
from app.cli.database import open_database, read_settings
from app.domain.errors import RefusalError
from app.records.accounts.app_keys import count_unreadable
from app.records.accounts.provider import describe_provider, offers_single_sign_on
from app.records.append_only import missing_guards
from app.records.database import Transaction
from app.records.declarations.virus_check import scan
from app.records.engines import sqlite_file
from app.records.mail.notices import active_admins
from app.records.mail.pause import current_pause
from app.records.mail.smtp import MailServer, ServerError
from app.records.schema import (
    all_tables,
    is_known_revision,
    latest_revision,
    schema_revision,
    wrong_encoding,
)
from app.settings import ENV_PREFIX, Settings, unknown_variables


class Diagnosis(NamedTuple):
    outcome: Literal["ok", "note", "FAULT"]
    finding: str
    remedy: str = ""
    """`$` stands for the settings' prefix."""


def command() -> None:
    """Check the versions, rights, file modes, schema, mail and sign-on. It sends no mail."""
    faults = 0
    for check in _checks():
        print(f"{check.outcome:<6}{check.finding}")
        if check.remedy:
            print(f"      {check.remedy.replace('$', ENV_PREFIX)}")
        faults += check.outcome == "FAULT"
    if faults:
        raise typer.Exit(Exit.DATA_ERRORS)


def _checks() -> Iterator[Diagnosis]:
    yield Diagnosis("ok", f"Solvent Ledger {__version__} on Python {platform.python_version()}")
    for name in unknown_variables():
        yield Diagnosis("FAULT", f"{name} is no setting, and is ignored", "Check its spelling.")
    try:
        settings = read_settings()
    except RefusalError as refusal:
        yield Diagnosis("FAULT", plain(refusal.message))
        return
    yield from _files(settings)
    try:
        with (
            open_database(settings, must_exist=True, upgrade=False) as database,
            database.reading() as db,
        ):
            yield from _database(db)
    except RefusalError as refusal:
        yield Diagnosis("FAULT", plain(refusal.message))
    for part in (_address, _trusted, _mail, _sign_on, _clamd):
        yield from part(settings)


def _files(settings: Settings) -> Iterator[Diagnosis]:
    file = sqlite_file(settings)
    copies = sorted(file.parent.glob(f"{file.stem}.schema-*")) if file else []
    for path in filter(Path.is_file, filter(None, (file, settings.data_dir / "secret", *copies))):
        mode = stat.S_IMODE(path.stat().st_mode)
        if mode & 0o077:
            yield Diagnosis("FAULT", f"{path} has mode {mode:04o}", f"Run chmod 600 {path}.")
        else:
            yield Diagnosis("ok", f"{path} is readable by its owner alone")
    if file is None and settings.secret is None:
        remedy = "With several machines, set the same $SECRET on each."
        yield Diagnosis("note", "The secret is generated, in the data folder", remedy)


def _database(db: Transaction) -> Iterator[Diagnosis]:
    if db.is_postgresql:
        yield Diagnosis("ok", f"PostgreSQL {db.scalar(text('SHOW server_version'))} answers")
    else:
        yield Diagnosis("ok", f"SQLite {sqlite3.sqlite_version}")
    if fault := wrong_encoding(db):
        yield Diagnosis("FAULT", plain(fault))
    revision = schema_revision(db) or ""
    if not is_known_revision(revision):
        yield Diagnosis(
            "FAULT", f"The schema, {revision}, is of a later release", "Use that release."
        )
    elif revision != latest_revision():
        remedy = "Take a backup, then start the portal, which upgrades it."
        yield Diagnosis("note", f"The schema, {revision}, is of an earlier release", remedy)
    elif faults := list(_rights(db)):
        yield from faults
    else:
        yield Diagnosis("ok", f"The schema is {revision}, and every table can be written")
        yield from _contents(db)


def _rights(db: Transaction) -> Iterator[Diagnosis]:
    if not db.is_postgresql:
        file = sqlite_file(db.settings) or Path()
        for path in (file, file.parent):
            if not os.access(path, os.W_OK):
                yield Diagnosis(
                    "FAULT", f"{path} cannot be written", "Give it to the portal's user."
                )
        return
    rights = ("SELECT", "INSERT", "UPDATE", "DELETE")
    lacking = [
        name
        for name in sorted(all_tables().tables)
        if not all(db.execute(select(*(func.has_table_privilege(name, x) for x in rights))).one())
    ]
    if lacking:
        remedy = "Make the portal's user their owner, or GRANT it ALL on them."
        yield Diagnosis(
            "FAULT", f"The database's user lacks rights on {', '.join(lacking)}", remedy
        )


def _contents(db: Transaction) -> Iterator[Diagnosis]:
    yield from (Diagnosis("FAULT", plain(each)) for each in missing_guards(db))
    if not active_admins(db):
        remedy = "Run solvent-ledger accounts create EMAIL --name NAME --role admin."
        yield Diagnosis("FAULT", "No admin can sign in", remedy)
    if count := count_unreadable(db):
        remedy = "Put the secret that encrypted them in $FORMER_SECRETS, and restart."
        yield Diagnosis("FAULT", f"{count} authenticator key(s) cannot be decrypted", remedy)
    if pause := current_pause(db):
        remedy = "Mend the cause, then choose Try again now under Outgoing mail."
        yield Diagnosis("FAULT", f"Outgoing mail is paused: {pause.reason}", remedy)


def _address(settings: Settings) -> Iterator[Diagnosis]:
    if settings.uses_https:
        yield Diagnosis("ok", f"Links start with {settings.public_url}")
    else:
        remedy = "Put a proxy that speaks HTTPS in front, and set $PUBLIC_URL."
        yield Diagnosis(
            "note", f"{settings.public_url} is not https, so cookies are not secure", remedy
        )


def _trusted(settings: Settings) -> Iterator[Diagnosis]:
    """An entry that can match nothing is otherwise ignored without a word."""
    for host in _entries(settings.trusted_hosts):
        if re.search(r"[/*\s;]|^[^:]*:[^:]*$", host):
            remedy = "In $TRUSTED_HOSTS, give whole names between commas, with no scheme or port."
            yield Diagnosis("FAULT", f"The trusted host {host} matches no request", remedy)
    for proxy in _entries(settings.trusted_proxies):
        try:
            ip_network(proxy)
        except ValueError:
            remedy = "In $TRUSTED_PROXIES, give addresses or networks, as in 10.0.0.5,10.1.0.0/16."
            yield Diagnosis("FAULT", f"The trusted proxy {proxy} matches no request", remedy)


def _entries(listed: str) -> list[str]:
    return [entry for each in listed.split(",") if (entry := each.strip()) not in ("", "*")]


def _mail(settings: Settings) -> Iterator[Diagnosis]:
    if settings.smtp_host is None:
        yield Diagnosis("note", "No mail is sent", "Set $SMTP_HOST for notices and password links.")
        return
    if "." not in settings.sender[1].partition("@")[2]:
        remedy = "Set $MAIL_FROM to an address of your own domain."
        yield Diagnosis("FAULT", f"Servers refuse mail from {settings.mail_from}", remedy)
    if bool(settings.smtp_user) != bool(settings.smtp_password):
        remedy = "Set both $SMTP_USER and $SMTP_PASSWORD, or neither."
        yield Diagnosis("FAULT", "The SMTP sign-in is half given, and is not used", remedy)
    server = f"{settings.smtp_host}:{settings.smtp_port}"
    try:
        with closing(MailServer(settings)) as connection:
            connection.check()
        yield Diagnosis("ok", f"The mail server {server} lets the portal in")
    except ServerError as error:
        remedy = "Check $SMTP_HOST, $SMTP_PORT, $SMTP_SECURITY, the user and the password."
        yield Diagnosis("FAULT", f"The mail server {server} fails: {error}", remedy)


def _sign_on(settings: Settings) -> Iterator[Diagnosis]:
    if offers_single_sign_on(settings):
        try:
            yield Diagnosis("ok", describe_provider(settings))
        except (OSError, JoseError, ValueError, KeyError, TypeError) as error:
            remedy = "Set $OIDC_ISSUER to the issuer that the provider's own description gives."
            yield Diagnosis("FAULT", f"Single sign-on cannot start: {error}", remedy)
    elif settings.oidc_issuer or settings.oidc_client_id:
        yield Diagnosis(
            "FAULT", "Single sign-on is half set", "Set $OIDC_ISSUER and $OIDC_CLIENT_ID."
        )


def _clamd(settings: Settings) -> Iterator[Diagnosis]:
    if settings.clamd is None:
        yield Diagnosis(
            "note", "Attachments are not checked for viruses", "Set $CLAMD to have them."
        )
        return
    try:
        reply = scan(settings.clamd, b"Solvent Ledger")
    except OSError as error:
        reply = str(error)
    if reply == "stream: OK":
        yield Diagnosis("ok", "clamd checks files")
    else:
        yield Diagnosis("FAULT", f"clamd fails: {reply}", "Start it, or correct $CLAMD.")
