"""The countries to choose from, and their time zones."""

from functools import cache
from importlib.resources import files

from babel import Locale

from app.domain.reference.names import fold
from app.language.catalogue import Language


@cache
def zones_by_country() -> dict[str, list[str]]:
    zones: dict[str, list[str]] = {}
    table = files("tzdata").joinpath("zoneinfo/zone.tab").read_text(encoding="utf-8")
    for line in table.splitlines():
        if not line.startswith("#"):
            country, _position, zone, *_comment = line.split("\t")
            zones.setdefault(country, []).append(zone)
    return zones


def country_names(language: Language) -> dict[str, str]:
    """By code, in the reader's language and in alphabetical order."""
    own, english = Locale.parse(language.locale).territories, Locale("en").territories
    names = {code: own.get(code) or english.get(code, code) for code in zones_by_country()}
    return dict(sorted(names.items(), key=lambda each: fold(each[1])))
