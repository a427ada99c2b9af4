"""`solvent-ledger accounts`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from app.cli.console import plain, tell
from app.cli.database import open_database
from app.domain.errors import InputError
from app.domain.messages import msg
from app.language.catalogue import Language
from app.records.accounts import administration
from app.records.accounts.accounts import find_account, read_email
from app.records.accounts.grants import grant_site
from app.records.accounts.invitations import link_to_hand_over
from app.records.accounts.links import OneTimeLink
from app.records.database import Transaction
from app.records.roles import Role
from app.records.tables.accounts import Account
from app.records.tables.facilities import Facility

command = typer.Typer(help="Create and manage accounts.", no_args_is_help=True)

Email = Annotated[str, typer.Argument(help="The account's email address.")]


@command.command()
def create(
    email: Email,
    name: Annotated[str, typer.Option(help="The person's full name.")],
    role: Annotated[list[Role], typer.Option(help="Repeat it for several.")],
    site: Annotated[
        list[str] | None, typer.Option(help="A site's id, for an operator or preparer. Repeatable.")
    ] = None,
    area: Annotated[
        list[str] | None, typer.Option(help="An area's code, for an inspector. Repeatable.")
    ] = None,
    all_areas: Annotated[bool, typer.Option("--all-areas", help="For an inspector.")] = False,
    language: Annotated[
        Language,
        typer.Option(parser=Language, metavar="CODE", help="en, fr, or one that an admin added."),
    ] = Language.ENGLISH,
    password_stdin: Annotated[
        bool, typer.Option("--password-stdin", help="Read the password from standard input.")
    ] = False,
    invite: Annotated[
        bool, typer.Option("--invite", help="Print a link with which they choose a password.")
    ] = False,
) -> None:
    """Create an account, such as the first admin. It asks for a password unless told otherwise."""
    duties = administration.Duties(
        roles=frozenset(role), area_codes=frozenset(area or ()), covers_all_areas=all_areas
    )
    site_role = next((each for each in (Role.OPERATOR, Role.PREPARER) if each in role), None)
    if site and site_role is None:
        raise InputError(msg("--site needs --role operator or --role preparer."))
    if (area or all_areas) and Role.INSPECTOR not in role:
        raise InputError(msg("--area and --all-areas need --role inspector."))
    if invite and password_stdin:
        raise InputError(msg("Give --invite or --password-stdin, not both."))
    email = read_email(email)
    password = None if invite else _read_password(from_stdin=password_stdin)
    with _changing() as db:
        account = administration.add_account(
            db, None, email=email, name=name, duties=duties, language=language, password=password
        )
        if site and site_role:
            _grant_sites(db, account, site, site_role)
        link = link_to_hand_over(db, None, account) if invite else None
    tell(f"Created the account of {email}.")
    if Role.INSPECTOR in role and not (area or all_areas):
        tell("This inspector sees no site until an admin gives them an area.")
    if link:
        _print_link(link, db)


@command.command("list")
def list_accounts(
    search: Annotated[str, typer.Argument(help="Part of a name or address.")] = "",
    role: Annotated[Role | None, typer.Option(help="Only those with this role.")] = None,
) -> None:
    """Print the accounts, one a line, with tabs between the columns."""
    with open_database() as database, database.reading() as db:
        print("email", "name", "roles", "state", "two_step", sep="\t")
        for account in db.scalars(administration.search_accounts(None, words=search, role=role)):
            joined = "active" if account.has_joined else "invited"
            print(
                account.email,
                plain(account.name),
                ",".join(sorted(account.roles)),
                joined if account.active else "deactivated",
                "on" if account.has_two_step else "off",
                sep="\t",
            )


@command.command()
def reset_link(email: Email) -> None:
    """Print a link with which the person chooses a password. It replaces earlier links."""
    with _changing() as db:
        link = link_to_hand_over(db, None, _account(db, email))
    _print_link(link, db)


@command.command()
def deactivate(email: Email) -> None:
    """End an account's sign-ins, links and API tokens, and refuse new ones."""
    with _changing() as db:
        administration.deactivate(db, None, _account(db, email).id)
    tell(f"The account of {email} is deactivated.")


@command.command()
def reactivate(email: Email) -> None:
    """Let a deactivated account sign in again."""
    with _changing() as db:
        administration.reactivate(db, None, _account(db, email).id)
    tell(f"The account of {email} is active.")


@command.command()
def reset_two_step(email: Email) -> None:
    """Remove the authenticator and recovery codes of someone who has lost both."""
    with _changing() as db:
        administration.reset_two_step(db, None, _account(db, email).id)
    tell(f"Two-step sign-in is reset for {email}.")


@contextmanager
def _changing() -> Iterator[Transaction]:
    with open_database() as database, database.writing() as db:
        yield db


def _account(db: Transaction, email: str) -> Account:
    account = find_account(db, email)
    if account is None:
        raise InputError(
            msg("There is no account for {email}. See `solvent-ledger accounts list`.", email=email)
        )
    return account


def _grant_sites(db: Transaction, account: Account, site_ids: list[str], role: Role) -> None:
    for site_id in dict.fromkeys(site_ids):
        if (site := db.get(Facility, site_id)) is None:
            raise InputError(
                msg("The register has no site {site}. Import or add it first.", site=site_id)
            )
        grant_site(db, None, account, facility_id=site.merged_into or site_id, role=role)


def _read_password(*, from_stdin: bool) -> str:
    if from_stdin:
        try:
            return sys.stdin.buffer.readline().decode("utf-8-sig").rstrip("\r\n")
        except UnicodeDecodeError:
            raise InputError(msg("Send the password as UTF-8 text.")) from None
    if not sys.stdin.isatty():
        raise InputError(msg("There is no terminal to ask on. Give --password-stdin or --invite."))
    return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))


def _print_link(link: OneTimeLink, db: Transaction) -> None:
    # No time of day, as the first admin's link is made before anyone has chosen a time zone.
    hours = round((link.expires_at - db.now).total_seconds() / 3600)
    tell(f"Hand over this link. It works once, within {hours} h.")
    print(link.address(db.settings))
