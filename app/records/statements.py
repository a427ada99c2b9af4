"""Build a statement once. SQLAlchemy takes longer to build most than the database to run them."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar

from sqlalchemy import FunctionElement, Select, Text
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler

Arguments = ParamSpec("Arguments")
Built = TypeVar("Built")

MOST_KEPT = 512


class Dated(Protocol):
    """All of a `Transaction` that a statement's text may depend on."""

    @property
    def today(self) -> date: ...


@dataclass(frozen=True, slots=True)
class _Day:
    today: date


def built_once(
    build: Callable[Concatenate[Dated, Arguments], Built],
) -> Callable[Concatenate[Dated, Arguments], Built]:
    """Keeps what a function builds for a day and its arguments. It keeps questions, never answers.

    An `Actor` holds its roles, and grants and areas are looked up as the statement runs, so a
    change of access takes effect at once.
    """
    kept: Callable[..., Built] = lru_cache(MOST_KEPT)(build)

    @wraps(build)
    def built(db: Dated, /, *arguments: Arguments.args, **options: Arguments.kwargs) -> Built:
        return kept(_Day(db.today), *arguments, **options)

    return built


@lru_cache(MOST_KEPT)
def sliced(query: Select[*tuple[Any, ...]], offset: int, limit: int) -> Select[*tuple[Any, ...]]:
    """Of a statement that was built once, whose slice is then built once too."""
    return query.offset(offset).limit(limit)


class Lines(FunctionElement[str]):
    """Of a text, one for each row. `aggregate_strings` has its statement written at each run."""

    type = Text()
    inherit_cache = True


@compiles(Lines)
def _write_lines(lines: Lines, compiler: SQLCompiler, **options: Any) -> str:
    name = "group_concat" if compiler.dialect.name == "sqlite" else "string_agg"
    return f"{name}({compiler.process(lines.clauses, **options)}, '\n')"
