"""Get a password link to its owner: by mail, or else through an administrator."""

from collections.abc import Iterable
from dataclasses import asdict
from datetime import timedelta

from sqlalchemy import select

from app.domain.messages import Day, Message, msg
from app.language.catalogue import Language
from app.records.accounts.accounts import create_account, find_account, has_address, read_email
from app.records.accounts.links import OneTimeLink, make_link, void_links
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import ConflictError
from app.records.mail.notices import active_admins, notify
from app.records.mail.outbox import mail_secret_link, sends_mail
from app.records.policy import Permission, require
from app.records.roles import SITE_ROLES, Actor, Role
from app.records.tables.accounts import Account
from app.records.tables.audit_events import Event

INVITATION_LIFETIME = timedelta(days=7)
RESET_LIFETIME = timedelta(hours=24)
ASKED_LIFETIME = timedelta(hours=1)


def invite(
    db: Transaction,
    actor: Actor,
    *,
    email: str,
    name: str,
    roles: Iterable[Role],
    language: Language,
) -> Account:
    """An existing account is given back unchanged. The link never reaches the caller."""
    roles = frozenset(roles)
    if not roles <= SITE_ROLES:
        require(actor, Permission.MANAGE_ACCOUNTS)
    account = find_account(db, read_email(email)) or create_account(
        db, actor, email=email, name=name, roles=roles, language=language
    )
    if account.active and not account.has_joined:
        record(db, Event.INVITED, actor, email=account.email)
        if sends_mail(db):
            _mail_link(db, actor, account)
        else:
            _ask_admins_to_hand_over(db, actor, account)
    return account


def issue_link(db: Transaction, actor: Actor, account: Account) -> OneTimeLink | None:
    """Replaces earlier links. With an SMTP server it goes by mail, and the admin never sees it."""
    if not sends_mail(db):
        return link_to_hand_over(db, actor, account)
    _replace_links(db, actor, account, event=Event.LINK_MAILED)
    _mail_link(db, actor, account)
    return None


def link_to_hand_over(db: Transaction, actor: Actor | None, account: Account) -> OneTimeLink:
    """Whoever holds it can own the account, so it is for admins and the command line alone."""
    _replace_links(db, actor, account, event=Event.LINK_HANDED_OVER)
    return make_link(db, account.email, lifetime=_lifetime(account))


def ask_for_link(db: Transaction, *, email: str, language: Language) -> None:
    """To reset a password, or to register. Every address gets one mail, so no timing tells."""
    email = read_email(email)
    if not sends_mail(db):
        raise ConflictError(msg("This portal sends no mail. Ask an administrator for a link."))
    account = db.execute(select(Account.active, Account.language).where(has_address(email))).first()
    subject, body = _reply_to_request(
        known=account is not None, active=bool(account and account.active)
    )
    link = make_link(db, email, lifetime=ASKED_LIFETIME)
    language = account.language if account else language
    mail_secret_link(db, email, language=language, subject=subject, body=body, **asdict(link))


def _reply_to_request(*, known: bool, active: bool) -> tuple[Message, Message]:
    if not known:
        return msg("Create your account"), msg(
            "There is no account for this address yet. The link creates one, and works once, "
            "within an hour. If you did not ask for it, there is nothing to do."
        )
    if not active:
        return msg("Your account is deactivated"), msg(
            "The link below will not work while your account is deactivated. "
            "Ask an administrator to reactivate it."
        )
    return msg("Choose a new password"), msg(
        "This address has an account. The link lets you choose a new password for it, and works "
        "once, within an hour. If you did not ask for it, there is nothing to do."
    )


def _replace_links(db: Transaction, actor: Actor | None, account: Account, *, event: Event) -> None:
    if actor:
        require(actor, Permission.MANAGE_ACCOUNTS)
    if not account.active:
        raise ConflictError(
            msg("The account of {email} is deactivated. Reactivate it first.", email=account.email)
        )
    void_links(db, account.email)
    record(db, event, actor, email=account.email)


def _lifetime(account: Account) -> timedelta:
    return RESET_LIFETIME if account.has_joined else INVITATION_LIFETIME


def _mail_link(db: Transaction, actor: Actor, account: Account) -> None:
    link = make_link(db, account.email, lifetime=_lifetime(account))
    if account.has_joined:
        subject = msg("Choose a new password")
        body = msg(
            "{name} has sent you a link to choose a new password. It works once, within a day.",
            name=actor.name,
        )
    else:
        subject = msg("You are invited to Solvent Ledger")
        body = msg(
            "{name} ({email}) invites you to the portal for solvent management plans. "
            "Open the link and choose a password. It works once, and expires on {day}.",
            name=actor.name,
            email=actor.email,
            day=Day(link.expires_at.astimezone(db.installation.time_zone).date()),
        )
    mail_secret_link(
        db, account.email, language=account.language, subject=subject, body=body, **asdict(link)
    )


def _ask_admins_to_hand_over(db: Transaction, actor: Actor, account: Account) -> None:
    if Role.ADMIN in actor.roles:
        return
    notify(
        db,
        active_admins(db),
        subject=msg("{name} needs an invitation link", name=account.name),
        body=msg(
            "{inviter} has invited {email}. The portal sends no mail, so hand over a link.",
            inviter=actor.name,
            email=account.email,
        ),
        path=f"/admin/accounts/{account.id}",
    )
