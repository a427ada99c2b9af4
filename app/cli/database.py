"""The installation's database, for a command."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from pydantic import ValidationError
from pydantic_settings import SettingsError
from sqlalchemy import exists, select
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError

from app.cli.console import tell
from app.domain.errors import RefusalError
from app.domain.messages import Message, msg, verbatim
from app.records.database import Database
from app.records.engines import sqlite_file
from app.records.schema import all_tables, schema_revision
from app.records.upkeep.upgrading import bring_up_to_date
from app.settings import ENV_PREFIX, Settings

_NO_PRIVILEGE = "42501"
_HAS_DEPENDANTS = "2BP01"


def read_settings() -> Settings:
    try:
        return Settings()
    except SettingsError as error:
        raise RefusalError(verbatim(str(error))) from None
    except ValidationError as invalid:
        first = invalid.errors()[0]
        name = ENV_PREFIX + "_".join(map(str, first["loc"])).upper()
        cause = first["msg"].removeprefix("Value error, ")
        raise RefusalError(
            msg("The setting {name} is wrong: {cause}.", name=name, cause=cause)
        ) from None


@contextmanager
def open_database(
    settings: Settings | None = None, *, must_exist: bool = False, upgrade: bool = True
) -> Iterator[Database]:
    """`must_exist` is for a command that would else vouch for a new, empty database."""
    settings = settings or read_settings()
    try:
        if must_exist and (file := sqlite_file(settings)) and not file.is_file():
            raise RefusalError(_absent(str(file.absolute())))
        database = Database(settings)
    except (ArgumentError, OSError, ValueError) as error:
        raise RefusalError(_unusable(error)) from None
    with closing(database):
        try:
            if must_exist:
                _require_schema(database)
            if upgrade:
                bring_up_to_date(database)
            yield database
        except IntegrityError:
            raise
        except DBAPIError as error:
            raise RefusalError(_unusable(error.orig)) from None


def _require_schema(database: Database) -> None:
    with database.reading() as db:
        if schema_revision(db) is None:
            raise RefusalError(_absent(_place(database)))


def caution_if_unused(database: Database) -> None:
    """Another command may have made it, from the same mistyped setting."""
    tables = (all_tables().tables[name] for name in ("audit_log", "accounts", "facilities"))
    with database.reading() as db:
        if not any(db.scalar(select(exists().select_from(table))) for table in tables):
            tell(
                f"The database at {_place(database)} holds no records. If it should, "
                f"check {ENV_PREFIX}DATA_DIR and {ENV_PREFIX}DATABASE_URL."
            )


def _place(database: Database) -> str:
    url = database.engine.url
    if file := sqlite_file(database.settings):
        return str(file.absolute())
    return f"{url.host or url.query.get('host', 'localhost')}/{url.database or ''}"


def _absent(place: str) -> Message:
    return msg(
        "There is no database of Solvent Ledger at {place}. "
        "Check {prefix}DATA_DIR and {prefix}DATABASE_URL.",
        place=place,
        prefix=ENV_PREFIX,
    )


def _unusable(cause: BaseException | None) -> Message:
    line = str(cause).strip().partition("\n")[0].rstrip(".")
    if getattr(cause, "sqlstate", None) == _NO_PRIVILEGE:
        return msg(
            "The database's user lacks a right: {cause}. Make it the owner of the database and of "
            "the portal's tables, or GRANT it USAGE and CREATE on the schema and ALL on those.",
            cause=line,
        )
    if getattr(cause, "sqlstate", None) == _HAS_DEPENDANTS:
        return msg(
            "Nothing was changed, as another application's view or key rests on the portal's "
            "tables: {cause}. Drop it, run the command again, then create it anew.",
            cause=str(cause).partition("DETAIL:")[2].strip().partition("\n")[0] or line,
        )
    if line.endswith("already exists"):
        return msg(
            "Nothing was changed, as the portal needs a name that is taken: {cause}. "
            "Give the portal a database or a schema of its own.",
            cause=line,
        )
    return msg(
        "The database cannot be used: {cause}. Check {prefix}DATABASE_URL and {prefix}DATA_DIR.",
        cause=line,
        prefix=ENV_PREFIX,
    )
