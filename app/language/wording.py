"""The one place where messages, numbers and dates become text."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, tzinfo
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache, lru_cache

from app.domain.messages import Day, Listing, Mass, Message, Number, Param, Percent, Real
from app.domain.quantities import MassUnit, from_grams
from app.language.catalogue import Catalogue, Language, shipped_translations, translations
from app.language.marks import number_marks

NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"
UNKNOWN = "\N{EN DASH}"
_ROUNDING = Context(prec=60, rounding=ROUND_HALF_UP)


@dataclass(frozen=True, slots=True)
class Wording:
    language: Language = Language.ENGLISH
    time_zone: tzinfo = UTC
    as_shipped: bool = field(default=False, kw_only=True)
    """Ignore an admin's files: for headers that must be read back, whatever becomes of those."""
    catalogue: Catalogue = field(init=False, repr=False)
    """Part of its identity, so that what is cached for a wording lapses when its file changes."""

    def __post_init__(self) -> None:
        language = self.language
        found = (
            shipped_translations(language.shipped) if self.as_shipped else translations(language)
        )
        object.__setattr__(self, "catalogue", found)

    @property
    def for_reading_back(self) -> "Wording":
        return Wording(self.language.shipped, self.time_zone, as_shipped=True)

    def text(self, value: Param) -> str:
        match value:
            case Message():
                return self.template(value).format_map(value.params and self.params(value))
            case str() | int():
                return str(value)
            case Mass():
                return self.mass(value.grams, MassUnit(value.unit))
            case Percent():
                return self.percent(value.percent, value.decimals)
            case Number():
                return self.number(value.number, value.decimals)
            case Day():
                return self.day(value.day)
            case Listing():
                return self._listing(value)

    def template(self, message: Message) -> str:
        """The translated text, with its placeholders still in it."""
        if message.plural_text and isinstance(count := message.params.get("count"), int):
            return self.catalogue.ngettext(message.text, message.plural_text, count)
        return self.catalogue.gettext(message.text)

    def params(self, message: Message) -> Mapping[str, str]:
        return {
            name: self.number(value)
            if name == "count" and isinstance(value, int)
            else self.text(value)
            for name, value in message.params.items()
        }

    def number(self, value: Real | None, decimals: int = 0, *, fixed: bool = False) -> str:
        """Group and round. `fixed` keeps trailing zeros, so that a column lines up."""
        if value is None:
            return UNKNOWN
        if type(value) is int and not decimals:
            digits = f"{value:,}"
        else:
            rounded = _ROUNDING.quantize(_as_decimal(value), _last_place(decimals))
            digits = f"{rounded or rounded.copy_abs():,f}"
            if decimals > 0 and not fixed:
                digits = digits.rstrip("0").rstrip(".")
        return _with_marks(digits, self.language).replace("-", "\N{MINUS SIGN}")

    def editable(self, value: Decimal | None) -> str:
        """Every digit and no grouping: what a form field holds, and reads back unchanged."""
        if value is None:
            return ""
        return _with_marks(f"{_ROUNDING.normalize(value):f}", self.language)

    def mass(self, grams: int | None, unit: MassUnit = MassUnit.KG) -> str:
        """Exact to the gram, with its unit."""
        if grams is None:
            return UNKNOWN
        return f"{self.number(from_grams(grams, unit), 6)}{NO_BREAK_SPACE}{unit}"

    def percent(self, value: Real | None, decimals: int = 1) -> str:
        return UNKNOWN if value is None else f"{self.number(value, decimals)}{NO_BREAK_SPACE}%"

    def day(self, value: date | None) -> str:
        if isinstance(value, datetime):
            value = value.astimezone(self.time_zone).date()
        return UNKNOWN if value is None else _long_date(value, self.language)

    def moment(self, value: datetime | None) -> str:
        if value is None:
            return UNKNOWN
        return f"{self.day(value)}, {value.astimezone(self.time_zone):%H:%M %Z}"

    def _listing(self, listing: Listing) -> str:
        from babel.lists import format_list

        items = [self.text(item) for item in listing.items]
        if listing.joined_by == "or":
            return format_list(items, "or", self.language.locale)
        return format_list(items, "standard", self.language.locale)


ENGLISH = Wording()


def _as_decimal(value: Real) -> Decimal:
    if isinstance(value, float):
        return Decimal(str(value))
    if isinstance(value, (Decimal, int)):
        return Decimal(value)
    return _ROUNDING.divide(value.numerator, value.denominator)


@cache
def _last_place(decimals: int) -> Decimal:
    return Decimal(1).scaleb(-decimals)


def _with_marks(digits: str, language: Language) -> str:
    return digits if language is Language.ENGLISH else digits.translate(_marks(language))


@lru_cache(1024)
def _long_date(day: date, language: Language) -> str:
    from babel.dates import format_date

    text = format_date(day, "long", language.locale)
    return f"1er{text[1:]}" if language.primary == "fr" and day.day == 1 else text


@cache
def _marks(language: Language) -> dict[int, str]:
    marks = number_marks(language)
    return {ord(","): marks.group, ord("."): marks.decimal}
