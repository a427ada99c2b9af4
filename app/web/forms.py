"""Read a posted form into typed values, with every fault tied to its field."""

import re
from collections.abc import Callable, Container
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, TypeVar, get_origin

from fastapi import Query
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    Field,
    ValidationError,
    ValidationInfo,
)
from pydantic_core import ErrorDetails
from starlette.datastructures import FormData

from app.domain.errors import InputError, RefusalError
from app.domain.inventory.statistics import YEARS
from app.domain.messages import Message, msg, plural
from app.formats.numbers import read_typed_number
from app.language.catalogue import Language
from app.serving.refusals import refused, value_problem

LONGEST_LINE = 200
LONGEST_TEXT = 5_000
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")

Model = TypeVar("Model", bound=BaseModel)


class FormError(RefusalError):
    def __init__(self, problems: dict[str, Message]) -> None:
        super().__init__(next(iter(problems.values())))
        self.problems = problems


def clean_text(text: str) -> str:
    return _CONTROL_CHARACTERS.sub("", text).strip()


def reader(read: Callable[[str, Language], Any]) -> BeforeValidator:
    """Make a field type from a function that raises `InputError`."""

    def validate(text: str, info: ValidationInfo) -> Any:
        try:
            return read(text, Language(str(info.context)))
        except InputError as error:
            raise refused(error.message) from error

    return BeforeValidator(validate)


def number_in(unit: str) -> BeforeValidator:
    """For a box that shows its unit, which a person may well type too."""
    return reader(
        lambda text, language: read_typed_number(text.removesuffix(unit).strip() or text, language)
    )


def _read_day(text: str, _language: Language) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = None
    if day is None or day.year not in YEARS:
        raise InputError(msg("Enter a real date, such as 2026-03-31."))
    return day


Line = Annotated[
    str, Field(max_length=LONGEST_LINE), AfterValidator(lambda text: " ".join(text.split()))
]
Text = Annotated[str, Field(max_length=LONGEST_TEXT)]
TypedNumber = Annotated[Decimal, reader(read_typed_number)]
TypedDay = Annotated[date, reader(_read_day)]
Year = Annotated[int, Field(ge=YEARS[0], le=YEARS[-1])]
Words = Annotated[str, Query(max_length=LONGEST_LINE), AfterValidator(clean_text)]
"""What a list is searched or narrowed by."""
Serial = Annotated[int, Field(ge=0, lt=10**9)]
"""An id, a version or a revision's number."""


class Search(BaseModel):
    search: Line = ""


def read_form(
    model: type[Model], form: FormData, language: Language, *, row: str | None = None
) -> Model:
    """A blank field counts as absent, so that it is `None` or an error and never zero."""
    values: dict[str, str | list[str]] = {}
    for name, field in model.model_fields.items():
        posted = form.getlist(name if row is None else f"{name}-{row}")
        texts = [clean_text(each) for each in posted if isinstance(each, str)]
        if texts := [text for text in texts if text]:
            values[name] = texts if get_origin(field.annotation) is list else texts[-1]
    try:
        return model.model_validate(values, context=language)
    except ValidationError as invalid:
        errors = invalid.errors()
        raise FormError({str(error["loc"][0]): _explain(error) for error in errors}) from None


def _explain(error: ErrorDetails) -> Message:
    if error["type"] == "missing":
        return msg("This is needed. Fill it in.")
    if error["type"] in ("enum", "literal_error"):
        return msg("Choose one of the options.")
    return value_problem(error)


def one_of(options: Container[str], text: str) -> str:
    if text not in options:
        raise InputError(msg("Choose one of the options."))
    return text


def changes_saved(count: int) -> Message:
    saved = plural("{count} change is saved.", "{count} changes are saved.", count)
    return saved if count else msg("Nothing has changed.")
