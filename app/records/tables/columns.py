"""The base of every table, and column types that behave alike on SQLite and PostgreSQL."""

from collections.abc import Callable
from datetime import UTC, datetime
from enum import StrEnum
from functools import cache, cached_property, lru_cache
from typing import Annotated, Any, ClassVar

from pydantic import TypeAdapter
from sqlalchemy import BigInteger, DateTime, Dialect, Enum, MetaData, String, Text, TypeDecorator
from sqlalchemy.orm import DeclarativeBase, mapped_column

from app.language.catalogue import Language

Grams = Annotated[int, mapped_column(BigInteger)]
Id = Annotated[int, mapped_column(primary_key=True)]

# As a table's `__table_args__`: the database itself refuses to update or delete its rows.
APPEND_ONLY = {"info": {"append_only": True}}


class UtcDateTime(TypeDecorator[datetime]):
    """SQLite drops time zones, so both databases hold naive UTC."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.replace(tzinfo=UTC)


class LanguageCode(TypeDecorator[Language]):
    """Not an `Enum`, which would take the shipped languages alone."""

    impl = String(40)
    cache_ok = True

    def process_bind_param(self, value: Language | None, dialect: Dialect) -> str | None:
        return None if value is None else Language(value).value

    def process_result_value(self, value: str | None, dialect: Dialect) -> Language | None:
        return None if value is None else Language(value)


class Json(TypeDecorator[Any]):
    """A typed value, stored as JSON text. Assign a new value: a change in place is not seen."""

    impl = Text
    cache_ok = True

    def __init__(self, value_type: Any) -> None:
        super().__init__()
        self.value_type = value_type

    @cached_property
    def _adapter(self) -> TypeAdapter[Any]:
        return _adapter_for(self.value_type)

    def process_bind_param(self, value: Any, dialect: Dialect) -> str | None:
        return None if value is None else self._adapter.dump_json(value).decode()

    def process_result_value(self, value: str | None, dialect: Dialect) -> Any:
        return None if value is None else self._adapter.validate_json(value)


class KeptJson(Json):
    """For a value that is often read, and never changed in place. The same text is parsed once."""

    cache_ok = True

    def __init__(self, value_type: Any, most: int = 128) -> None:
        super().__init__(value_type)
        self.most = most

    def process_result_value(self, value: str | None, dialect: Dialect) -> Any:
        return None if value is None else kept_parser(self.value_type, self.most)(value)


@cache
def kept_parser(value_type: Any, most: int) -> Callable[[str], Any]:
    """It keeps the last `most` values under their own text, so none can go stale."""
    return lru_cache(most)(_adapter_for(value_type).validate_json)


@cache
def _adapter_for(value_type: Any) -> TypeAdapter[Any]:
    """Slow to build, and SQLAlchemy copies a column's type for each engine."""
    return TypeAdapter(value_type)


def _values(choices: type[StrEnum]) -> list[str]:
    return [choice.value for choice in choices]


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        str: Text,
        datetime: UtcDateTime,
        Language: LanguageCode,
        StrEnum: Enum(StrEnum, native_enum=False, length=40, values_callable=_values),
    }
