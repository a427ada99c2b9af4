"""`solvent-ledger verify`."""

from typing import Annotated

import typer

from app.cli.console import Exit, plain, tell
from app.cli.database import caution_if_unused, open_database
from app.records.audit.seals import Sealed
from app.records.audit.verification import has_hash, last_hash
from app.records.kept_sums import keeping
from app.records.publication.verification import FrozenStanding, recompute_intact
from app.records.upkeep import verification


def command(
    expect: Annotated[
        str | None,
        typer.Option(help="A last hash that an earlier run printed. The log must still hold it."),
    ] = None,
    accept: Annotated[
        str | None,
        typer.Option(
            metavar="REASON",
            help="Log that the tables under a digest, such as sites, are right as they stand.",
        ),
    ] = None,
    recount: Annotated[
        bool, typer.Option("--recount", help="First add up the kept sums again.")
    ] = False,
) -> None:
    """Check all that was signed, approved, frozen or published, and what an inventory reads."""
    if accept is not None and not accept.strip():
        tell("--accept needs a reason, which goes in the audit log.")
        raise typer.Exit(Exit.NOT_UNDERSTOOD)
    if expect is not None:
        expect = expect.strip().lower()
        # A script's first run has no hash yet, so this is no error.
        if not expect:
            tell("--expect is blank, so the audit log is not held to an earlier hash.")
    with open_database(must_exist=True) as database:
        caution_if_unused(database)
        for group in Sealed if accept else ():
            with database.writing() as db:
                verification.accept_as_they_are(db, group, reason=str(accept))
        if recount:
            with database.writing() as db:
                keeping.recount(db)
        with database.snapshot() as db:
            alterations = [plain(message) for message in verification.find_alterations(db)]
            if expect and not has_hash(db, expect):
                alterations.append(
                    "The audit log has been cut or rewritten: the hash is not in it."
                )
            if alterations:
                print(*alterations, sep="\n")
                raise typer.Exit(Exit.DATA_ERRORS)
            print(*verification.describe_checks(db), sep="\n")
            recomputed = [(each.standing, each.message) for each in recompute_intact(db)]
            earlier = [
                text for standing, text in recomputed if standing is FrozenStanding.EARLIER_RULES
            ]
            for text in earlier:
                print(plain(text))
            if recomputed:
                same = len(recomputed) - len(earlier)
                print(
                    f"Frozen inventories that today's rules reproduce: {same} of {len(recomputed)}."
                )
            print(
                f"Nothing has been altered. Last hash of the audit log: {last_hash(db) or 'none'}"
            )
