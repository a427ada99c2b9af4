"""Codes as files hold them, often after a spreadsheet has taken them for numbers."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from app.domain.area_names import AreaNames
from app.domain.company_numbers import CompanyNumber
from app.domain.errors import InputError
from app.domain.messages import Listing, msg
from app.domain.site_ids import SiteIds
from app.formats.numbers import excerpt
from app.formats.tables.cells import NOT_APPLICABLE, StoredNumber
from app.formats.tables.columns import Column, Kind

LONGEST_CODE = 64
LONGEST_NAME = 300

_SNAP = re.compile(
    r"(?:snap\s*)?(\d?\d)[\s./-]?(\d\d)[\s./-]?(\d\d)(?:[.,]0+)?(?:\s+[^\d\s].*)?",
    re.IGNORECASE | re.DOTALL,
)
_GROUPED_SNAP = re.compile(r"(\d\d)[\s.,'](\d{3})")
_WHOLE_WITH_POINT = re.compile(r"(\d+)[.,]0")
# Not "123.456.789.00000", whose last group is part of the number.
_NUMBER_WITH_DECIMALS = re.compile(r"([\d\s]{10,}|\d{1,3}(?:,\d{3}){3,})[.,]0{1,2}")
_DITTO = re.compile(r"(?i)(?:idem|ditt?o|same|(?:same )?as above)\.?")
_NUMERIC_CODE = re.compile(r"\d{1,30}(?:[.,]\d{1,30})?", re.ASCII)
# The French register's ids have the form 064.01000.
_SHORTENED_REGISTER_ID = re.compile(r"(\d{2,3})\.(\d{1,5})")


def read_snap(text: str) -> str:
    """`60108` and `06 01 08` give `060108`. Anything else stays, for the checks to judge."""
    match = _SNAP.fullmatch(text) or _GROUPED_SNAP.fullmatch(text)
    return "".join(match.groups()).zfill(6) if match else str(text)


def read_plain_code(text: str) -> str:
    """A code that never has decimals, so `84.0` is what a program made of `84`."""
    code = unicodedata.normalize("NFKC", str(text))
    return whole[1] if (whole := _WHOLE_WITH_POINT.fullmatch(code)) else code


def read_nace(text: str) -> str:
    """`25.61 z` gives `2561Z`."""
    if isinstance(text, StoredNumber) and "." in text:
        division, _, group = text.partition(".")
        return division.zfill(2) + group.ljust(2, "0")
    return re.sub(r"[\s.]", "", read_plain_code(text)).upper()


def read_company_number(text: str, kind: CompanyNumber) -> str:
    """`00000000100011.00` is what a spreadsheet made of fourteen digits."""
    code = read_plain_code(text)
    if whole := _NUMBER_WITH_DECIMALS.fullmatch(code):
        code = whole[1]
    return kind.spelt(re.sub(r"[\s.,']", "", code))


class KnownCodes:
    """Gives a code back the zeros that a spreadsheet dropped, where only one known code fits."""

    def __init__(self, codes: Iterable[str]) -> None:
        self._codes = frozenset(codes)
        self._by_value: dict[Decimal, list[str]] = defaultdict(list)
        for code in sorted(self._codes):
            if _NUMERIC_CODE.fullmatch(code):
                self._by_value[_value(code)].append(code)

    def restore(self, text: str) -> str:
        if text in self._codes or not self._by_value or not _NUMERIC_CODE.fullmatch(text):
            return str(text)
        # A spreadsheet only ever shortens a code, so "007" is not the known code "7".
        fitting = [code for code in self._by_value.get(_value(text), ()) if len(code) > len(text)]
        if len(fitting) > 1:
            raise InputError(
                msg(
                    "“{text}” could be {codes}. "
                    "Format the column as text, and type the code in full.",
                    text=excerpt(text),
                    codes=Listing(tuple(fitting), "or"),
                )
            )
        return fitting[0] if fitting else str(text)

    def restore_facility_id(self, text: str) -> str:
        if any(char in text for char in "\r\n\t"):
            raise InputError(msg("An id cannot hold a line break or a tab. Type it again."))
        if not any(map(str.isalnum, text)):
            raise InputError(msg("An id needs a letter or a digit. Correct it, or remove the row."))
        if text not in self._codes and _DITTO.fullmatch(text):
            raise InputError(msg("“{text}” is not an id. Repeat the site's id.", text=str(text)))
        code = self.restore(text)
        if isinstance(text, StoredNumber) and code not in self._codes:
            shortened = _SHORTENED_REGISTER_ID.fullmatch(code)
            return f"{shortened[1]:0>3}.{shortened[2]:0<5}" if shortened else code
        return code


def _value(code: str) -> Decimal:
    return Decimal(code.replace(",", "."))


def facility_id_column(known_ids: Iterable[str] = ()) -> Column:
    sites = known_ids if isinstance(known_ids, SiteIds) else SiteIds(known_ids)
    known = KnownCodes(sites)
    return Column(
        "facility_id",
        Kind.CODE,
        (
            *("id", "site id", "plant id", "facility code", "site code", "facility identifier"),
            *("identifiant", "identifiant établissement", "identifiant de l'établissement"),
            *("id établissement", "code établissement", "identifiant du site", "code aiot"),
            *("numéro d'inspection", "n° d'inspection", "numéro aiot", "n° aiot", "code s3ic"),
        ),
        required=True,
        identifies=True,
        parse=lambda text: sites.identify(known.restore_facility_id(text)),
        shared=True,
        longest=LONGEST_CODE,
    )


def area_column(known_areas: Iterable[str] = ()) -> Column:
    names = known_areas if isinstance(known_areas, AreaNames) else AreaNames()
    known = KnownCodes(known_areas)
    return Column(
        "area",
        Kind.CODE,
        ("area code", "department", "département", "code département", "zone", "county"),
        parse=lambda text: names.identify(known.restore(read_plain_code(text))),
        shared=True,
        longest=LONGEST_CODE,
    )


FACILITY_NAME_COLUMN = Column(
    "facility_name",
    aliases=(
        *("name", "facility", "site", "site name", "plant", "plant name", "nom", "nom du site"),
        *("établissement", "nom établissement", "nom de l'établissement", "nom ets"),
    ),
    shared=True,
    longest=LONGEST_NAME,
)
NACE_COLUMN = Column(
    "nace",
    Kind.CODE,
    ("nace code", "code nace", "ape", "code ape", "naf", "code naf"),
    parse=read_nace,
    shared=True,
    blanks=NOT_APPLICABLE,
    longest=LONGEST_CODE,
)
