"""The values that all requests and replies are made of."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Self, overload

from fastapi import Path
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field
from pydantic_core import CoreSchema, core_schema

from app.domain.inventory.statistics import YEARS
from app.domain.messages import Number, msg
from app.domain.quantities import MassUnit, from_grams
from app.formats.tables.codes import LONGEST_NAME
from app.serving.refusals import refused

LONGEST_TEXT = 5_000
_MOST_DIGITS = 60
_UNSTORABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")


class Sent(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class Reply(BaseModel):
    model_config = ConfigDict(from_attributes=True, use_attribute_docstrings=True)

    @classmethod
    def read(cls, source: object, /, **given: object) -> Self:
        """The fields that are not given are the source's attributes of the same name."""
        same = {name: getattr(source, name) for name in cls.model_fields if name not in given}
        return cls.model_validate(same | given)


@overload
def kilograms(grams: int) -> float: ...
@overload
def kilograms(grams: int | None) -> float | None: ...
def kilograms(grams: int | None) -> float | None:
    """A quantity has at most 15 digits, so the float prints it exactly."""
    return None if grams is None else float(from_grams(grams, MassUnit.KG))


@overload
def tonnes(grams: int) -> float: ...
@overload
def tonnes(grams: int | None) -> float | None: ...
def tonnes(grams: int | None) -> float | None:
    return None if grams is None else float(from_grams(grams, MassUnit.TONNE))


def _storable(value: object) -> object:
    if isinstance(value, str) and (found := _UNSTORABLE.search(value)):
        code = f"U+{ord(found[0]):04X}"
        raise refused(msg("Text cannot hold the character {code}. Remove it.", code=code))
    return value


@dataclass(frozen=True, slots=True)
class Between:
    """Marks a `Decimal` field. Pydantic's own would take text too, and be described so."""

    least: int
    most: int

    def __get_pydantic_core_schema__(self, *_: object) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self._read)

    def __get_pydantic_json_schema__(self, *_: object) -> dict[str, object]:
        return {"type": "number", "minimum": self.least, "maximum": self.most}

    def _read(self, value: object) -> Decimal:
        number = Decimal(value) if type(value) is int else value
        if not isinstance(number, Decimal) or not number.is_finite():
            raise refused(msg("Send a number, with no quotes."))
        if len(number.as_tuple().digits) > _MOST_DIGITS:
            raise refused(msg("Send a number of at most {most} digits.", most=_MOST_DIGITS))
        if not self.least <= number <= self.most:
            least, most = Number(self.least, 0), Number(self.most, 0)
            raise refused(msg("Send a number from {least} to {most}.", least=least, most=most))
        return number


Line = Annotated[
    str,
    Field(max_length=LONGEST_NAME),
    BeforeValidator(_storable),
    AfterValidator(lambda text: " ".join(text.split())),
]
Text = Annotated[
    str,
    Field(max_length=LONGEST_TEXT),
    BeforeValidator(_storable),
    AfterValidator(lambda text: text.replace("\r", "").strip()),
]
Code = Annotated[str, Field(max_length=LONGEST_NAME), BeforeValidator(_storable)]
Year = Annotated[int, Field(ge=YEARS[0], le=YEARS[-1])]
PathYear = Annotated[int, Path(ge=YEARS[0], le=YEARS[-1])]
SentYear = Annotated[Year, Field(strict=True, examples=[2019])]
Serial = Annotated[int, Field(strict=True, ge=1, le=999_999_999)]
