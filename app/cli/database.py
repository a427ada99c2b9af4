"""The installation's database, for a command."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from pydantic import ValidationError
from sqlalchemy.exc import ArgumentError, OperationalError

from app.domain.errors import RefusalError
from app.domain.messages import Message, msg
from app.records.database import Database
from app.records.schema import migrate
from app.settings import ENV_PREFIX, Settings


def read_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as invalid:
        error = invalid.errors()[0]
        name = ENV_PREFIX + "_".join(map(str, error["loc"])).upper()
        raise RefusalError(
            msg("The setting {name} is wrong: {cause}", name=name, cause=error["msg"])
        ) from None


@contextmanager
def open_database(settings: Settings | None = None) -> Iterator[Database]:
    """With its schema up to date."""
    try:
        database = Database(settings or read_settings())
    except (ArgumentError, OSError) as error:
        raise RefusalError(_unusable(error)) from None
    with closing(database):
        try:
            migrate(database)
            yield database
        except OperationalError as error:
            raise RefusalError(_unusable(error.orig)) from None


def _unusable(cause: BaseException | None) -> Message:
    return msg(
        "The database cannot be used: {cause}. Check {prefix}DATABASE_URL and {prefix}DATA_DIR.",
        cause=str(cause).strip().partition("\n")[0],
        prefix=ENV_PREFIX,
    )
