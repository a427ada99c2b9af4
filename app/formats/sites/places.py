"""The columns that say where a site is, and the area that they mean together."""

from collections.abc import Callable
from dataclasses import dataclass

from app.domain.company_numbers import COLUMNS, CompanyNumber
from app.domain.errors import InputError
from app.domain.reference.french_areas import (
    department_coded,
    department_named,
    department_of_commune,
    department_of_postcode,
)
from app.domain.site_ids import register_key
from app.formats.tables.cells import NOT_APPLICABLE
from app.formats.tables.codes import (
    LONGEST_CODE,
    LONGEST_NAME,
    read_company_number,
    read_plain_code,
)
from app.formats.tables.columns import Column, Kind
from app.formats.tables.rows import Row
from app.language.wording import ENGLISH


def code_column(
    name: str, *aliases: str, parse: Callable[[str], object] = read_plain_code
) -> Column:
    return Column(
        name, Kind.CODE, aliases, parse=parse, blanks=NOT_APPLICABLE, longest=LONGEST_CODE
    )


def company_number_column(kind: CompanyNumber) -> Column:
    def read(text: str) -> str | None:
        # Registers write zeros where they have none.
        number = read_company_number(text, kind)
        return number if number.strip("0") else None

    aliases = (*COLUMNS, ENGLISH.text(kind.name), "numéro siret", "n° siret", "num siret")
    return code_column(kind.column, *aliases, "cro number", parse=read)


ADDRESS_COLUMNS = (
    Column("address", aliases=("street", "adresse", "adresse1"), longest=LONGEST_NAME),
    code_column("postcode", "postal code", "zip", "eircode", "code postal", "cd postal"),
    Column("town", aliases=("city", "municipality", "commune", "ville"), longest=LONGEST_NAME),
    code_column("code_insee", "cd insee", "code commune"),
)


def french_department(row: Row, *, code: str | None, name: str | None) -> str | None:
    """A stated code comes first, and a name last: IREP may name that of a like-named town."""
    return (
        department_coded(code)
        or department_coded(name)
        or department_of_commune(row["code_insee"])
        or department_of_postcode(row["postcode"], name)
        or department_named(name)
    )


@dataclass(frozen=True, slots=True)
class AreaFinder:
    """The area of a row of sites. The French register's exports name a department."""

    known_ids: frozenset[str]
    known_areas: frozenset[str]
    area_column: Column

    def area_of(self, row: Row) -> str | None:
        if row["area"]:
            return str(row["area"])
        stated, is_french = row["department"], register_key(row["facility_id"]) is not None
        if stated is None:
            commune = department_of_commune(row["code_insee"]) if is_french else None
            return commune if row["facility_id"] not in self.known_ids else None
        known = self._known(stated)
        meant = department_coded(stated) or department_named(stated)
        if not is_french or meant is None or (known in self.known_areas and known != meant):
            return known
        found = french_department(row, code=None, name=stated) or meant
        # Where the name and the postcode disagree, neither is reason enough to move a site.
        if found != meant and row["facility_id"] in self.known_ids:
            return None
        return self._known(found)

    def _known(self, text: str) -> str:
        try:
            return str((self.area_column.parse or str)(text))
        except InputError as error:
            raise InputError(error.message, field="department") from None
