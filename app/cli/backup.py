"""`solvent-ledger backup`."""

import errno
import os
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import tell
from app.cli.database import caution_if_unused, open_database
from app.domain.errors import RefusalError
from app.domain.messages import msg
from app.records.upkeep.backup import is_whole, write_backup


def command(file: Annotated[Path, typer.Argument(help="The zip file to write.")]) -> None:
    """Write everything that is stored to one file. The portal can go on running."""
    if file.exists():
        raise RefusalError(msg("{file} exists already. Choose another name.", file=str(file)))
    try:
        # It takes its name only once it is whole, and only its owner can read it.
        with (
            open_database(must_exist=True, upgrade=False) as database,
            tempfile.TemporaryDirectory(dir=file.parent) as folder,
        ):
            caution_if_unused(database)
            partial = Path(folder) / "backup"
            partial.touch(mode=0o600)
            with partial.open("wb") as output:
                counts = write_backup(database, output)
                output.flush()
                os.fsync(output.fileno())
            with partial.open("rb") as written:
                if not is_whole(written, counts):
                    raise OSError(errno.EIO, "what was written does not read back")
            partial.rename(file)
    except OSError as error:
        raise RefusalError(
            msg("{file} cannot be written: {cause}.", file=str(file), cause=str(error.strerror))
        ) from None
    tell(f"Wrote {sum(counts.values()):,} rows of {len(counts)} tables to {file} and read it back.")
