"""`solvent-ledger restore`."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import tell
from app.cli.database import open_database
from app.records.accounts.app_keys import count_unreadable
from app.records.upkeep.backup import restore_backup
from app.records.upkeep.upgrading import seal_inherited


def command(
    file: Annotated[Path, typer.Argument(exists=True, dir_okay=False, help="A backup.")],
    replace: Annotated[
        bool, typer.Option("--replace", help="Discard all that the database holds now.")
    ] = False,
) -> None:
    """Load a backup, all or nothing. It may come from the other kind of database."""
    with open_database() as database, file.open("rb") as backup:
        counts = restore_backup(database, backup, replace=replace)
        seal_inherited(database)
        with database.reading() as db:
            unreadable = count_unreadable(db)
    tell(f"Restored {sum(counts.values()):,} rows. Run `solvent-ledger verify` to check them.")
    if unreadable:
        tell(
            f"{unreadable} account(s) with two-step sign-in need the secret of the installation "
            "that made this backup. Put it in SOLVENT_LEDGER_FORMER_SECRETS, and start the portal."
        )
