"""Read a posted form into typed values, with every fault tied to its field."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, TypeVar, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    Field,
    ValidationError,
    ValidationInfo,
)
from pydantic_core import ErrorDetails, PydanticCustomError
from starlette.datastructures import FormData

from app.domain.errors import InputError, RefusalError
from app.domain.messages import Message, Number, msg
from app.formats.numbers import read_typed_number
from app.language.catalogue import Language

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
            raise PydanticCustomError("refused", "refused", {"message": error.message}) from error

    return BeforeValidator(validate)


def _read_day(text: str, _language: Language) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = None
    if day is None or not 1900 <= day.year <= 2200:
        raise InputError(msg("Enter a real date, such as 2026-03-31."))
    return day


Line = Annotated[
    str, Field(max_length=LONGEST_LINE), AfterValidator(lambda text: " ".join(text.split()))
]
Text = Annotated[str, Field(max_length=LONGEST_TEXT)]
TypedNumber = Annotated[Decimal, reader(read_typed_number)]
TypedDay = Annotated[date, reader(_read_day)]
Year = Annotated[int, Field(ge=1900, le=2200)]
Serial = Annotated[int, Field(ge=0, lt=10**9)]
"""An id, a version or a revision's number."""


def read_form(model: type[Model], form: FormData, language: Language) -> Model:
    """A blank field counts as absent, so that it is `None` or an error and never zero."""
    values: dict[str, str | list[str]] = {}
    for name, field in model.model_fields.items():
        texts = [clean_text(each) for each in form.getlist(name) if isinstance(each, str)]
        if texts := [text for text in texts if text]:
            values[name] = texts if get_origin(field.annotation) is list else texts[-1]
    try:
        return model.model_validate(values, context=language)
    except ValidationError as invalid:
        errors = invalid.errors()
        raise FormError({str(error["loc"][0]): _explain(error) for error in errors}) from None


def too_long(longest: int) -> Message:
    return msg("Shorten this to {longest} characters or fewer.", longest=Number(longest, 0))


def _explain(error: ErrorDetails) -> Message:
    limits = error.get("ctx", {})
    match error["type"]:
        case "refused":
            message: Message = limits["message"]
            return message
        case "missing":
            return msg("This is needed. Fill it in.")
        case "string_too_long":
            return too_long(limits["max_length"])
        case "greater_than_equal":
            return msg("Enter {least} or more.", least=str(limits["ge"]))
        case "less_than_equal":
            return msg("Enter {most} or less.", most=str(limits["le"]))
        case "greater_than":
            return msg("Enter more than {least}.", least=str(limits["gt"]))
        case "int_parsing":
            return msg("Enter a whole number, in digits.")
        case "enum" | "literal_error":
            return msg("Choose one of the options.")
        case _:
            return msg("This could not be understood. Check it and try again.")
