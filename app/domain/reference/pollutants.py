"""The pollutants that a factor can be for, and how Annex I reports each."""

from dataclasses import dataclass
from functools import cache

from app.domain.errors import InputError
from app.domain.messages import Listing, msg
from app.domain.reference.loader import read_rows
from app.domain.reference.names import fold
from app.domain.reference.units import Unit, parse_unit

NMVOC = "NMVOC"


@dataclass(frozen=True, slots=True)
class Pollutant:
    """`id_suffix` follows the colon in a factor's id, as in `2G.tobacco:BaP`."""

    name: str
    id_suffix: str
    annex_header: str | None
    unit: Unit
    spellings: tuple[str, ...]


@cache
def pollutants() -> dict[str, Pollutant]:
    """In the order of the Annex I columns."""
    return {
        row["pollutant"]: Pollutant(
            name=row["pollutant"],
            id_suffix=row["id_suffix"] or row["pollutant"],
            annex_header=row["annex_header"] or None,
            unit=parse_unit(row["unit"]),
            spellings=tuple(row["spellings"].split("|")) if row["spellings"] else (),
        )
        for row in read_rows("pollutants.csv")
    }


def find_pollutant(text: str) -> Pollutant:
    wanted = _key(text)
    for pollutant in pollutants().values():
        if wanted in map(_key, (pollutant.name, pollutant.id_suffix, *pollutant.spellings)):
            return pollutant
    raise InputError(
        msg(
            "The pollutant “{text}” is not known. Use {known}.",
            text=text,
            known=Listing(tuple(pollutants()), "or"),
        ),
        field="pollutant",
    )


def _key(spelling: str) -> str:
    return "".join(fold(spelling).split())
