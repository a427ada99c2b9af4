"""The files of the register: facilities, and areas."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, replace
from decimal import Decimal
from functools import partial

from app.domain.company_numbers import COLUMNS
from app.domain.errors import InputError
from app.domain.installation import Installation
from app.domain.messages import msg
from app.domain.profiles import profile_of
from app.domain.reference.french_areas import REGION_PREFIX, department_coded, department_named
from app.domain.register import AreaRecord, FacilityRecord
from app.domain.site_ids import SiteIds
from app.formats.numbers import possible_readings
from app.formats.official.insee import plain_areas
from app.formats.official.tops import read_tops
from app.formats.sites.places import ADDRESS_COLUMNS, AreaFinder, code_column, company_number_column
from app.formats.tables.cells import NOT_APPLICABLE
from app.formats.tables.choices import NO_CHOICES, Choices
from app.formats.tables.codes import (
    FACILITY_NAME_COLUMN,
    LONGEST_NAME,
    NACE_COLUMN,
    KnownCodes,
    area_column,
    facility_id_column,
)
from app.formats.tables.columns import Column, Kind
from app.formats.tables.faults import Fault, TableError
from app.formats.tables.reader import Table, read_table
from app.formats.tables.rows import Row, RowOrigin

_LARGEST_DEGREES = {"longitude": 180, "latitude": 90}
_LARGEST_POPULATION = 2_000_000_000


def _degrees_column(name: str, *aliases: str) -> Column:
    parse = partial(read_degrees, name=name)
    return Column(name, aliases=aliases, parse=parse, blanks=NOT_APPLICABLE)


def read_degrees(text: str, name: str) -> float:
    """Degrees never reach a thousand, so `4,885` needs no help from the rest of the file."""
    degrees = min(possible_readings(text.removesuffix("°")).values(), key=abs)
    if abs(degrees) > _LARGEST_DEGREES[name]:
        raise InputError(
            msg(
                "This is not in decimal degrees. Write a figure between −{largest} and {largest}.",
                largest=_LARGEST_DEGREES[name],
            ),
        )
    return float(degrees)


_FACILITY_COLUMNS = (
    FACILITY_NAME_COLUMN,
    Column("company", aliases=("société", "entreprise", "raison sociale"), longest=LONGEST_NAME),
    NACE_COLUMN,
    *ADDRESS_COLUMNS,
    _degrees_column("longitude", "lon", "lng", "long"),
    _degrees_column("latitude", "lat"),
)
_FACILITY_FIELDS = {each.name for each in fields(FacilityRecord)}
_AREA_COLUMNS = (
    replace(
        code_column("code", "area", "area code", "department", "département", "code département"),
        required=True,
        identifies=True,
        is_proper_name=lambda code, name: (department_named(name) or "") == department_coded(code),
    ),
    Column("name", aliases=("area name", "nom", "libellé"), required=True, longest=LONGEST_NAME),
    code_column("parent_code", "parent", "code parent"),
    code_column("region", "region code", "code région"),
    Column("region_name", aliases=("nom région", "nom de la région"), longest=LONGEST_NAME),
    Column("population", Kind.NUMBER, ("inhabitants", "habitants"), adds_up=True),
)


def read_facilities(
    content: bytes,
    file_name: str,
    *,
    known_ids: Iterable[str] = (),
    known_areas: Iterable[str] = (),
    choices: Choices = NO_CHOICES,
    country: str = Installation().country,
) -> Table[FacilityRecord]:
    number = company_number_column(profile_of(country).company_number)
    chosen = {
        header: number.name if to in COLUMNS else to for header, to in choices.columns.items()
    }
    choices = replace(choices, columns=chosen)
    sites = known_ids if isinstance(known_ids, SiteIds) else SiteIds(known_ids)
    id_column, area = _entry_column(sites), area_column(known_areas)
    columns = (
        id_column,
        *_FACILITY_COLUMNS,
        number,
        replace(area, aliases=("area code", "code département", "num dep", "zone", "county")),
        code_column("department", "département"),
    )
    locator = AreaFinder(frozenset(known_ids), frozenset(known_areas), area)
    convert = partial(_facility, locator, number)
    table = read_table(content, file_name, columns, convert=convert, choices=choices)
    if faults := list(_repeats([row.facility_id for row in table.rows], table.origins, id_column)):
        raise TableError(faults)
    table.rows[:] = [
        replace(row, facility_id=sites.identify(row.facility_id), merged_id=row.facility_id)
        if sites.is_merged(row.facility_id)
        else row
        for row in table.rows
    ]
    return table


def _entry_column(sites: SiteIds) -> Column:
    """Leaves a merged id as it is: a list of sites may still have a row for each entry."""
    column = facility_id_column(sites)
    identify = column.parse or str
    return replace(column, parse=lambda x: str(x) if sites.is_merged(x) else identify(x))


def _facility(locator: AreaFinder, number: Column, row: Row) -> FacilityRecord:
    values = {name: value for name, value in row.values.items() if name in _FACILITY_FIELDS}
    values.update(name=row["facility_name"], siret=row[number.name], area=locator.area_of(row))
    return FacilityRecord(**values)


def read_areas(
    content: bytes,
    file_name: str,
    *,
    known_areas: Iterable[str] = (),
    choices: Choices = NO_CHOICES,
) -> Table[AreaRecord]:
    """Parents come first. Each `region` becomes an area too, with its departments' population."""
    # What the person says of the columns is about the file's own headers.
    insee = None if choices.columns else plain_areas(read_tops(content, choices), file_name)
    table = read_table(insee.grid if insee else content, file_name, _AREA_COLUMNS, choices=choices)
    if insee:
        table.notes.insert(0, insee.note)
    known = KnownCodes(known_areas)
    areas, faults = [], []
    regions: dict[str, tuple[AreaRecord, RowOrigin]] = {}
    for row in table.rows:
        try:
            area = _area(row, known)
        except InputError as error:
            faults.append(row.origin.fault(error.message, error.field))
            continue
        areas.append((area, row.origin))
        if row["region"] and not row["parent_code"] and (code := area.parent_code):
            first = AreaRecord(code=code, name=row["region_name"] or row["region"], population=0)
            region, origin = regions.get(code, (first, row.origin))
            regions[code] = (_with_member(region, area), origin)
    entries = sorted([*regions.values(), *areas], key=lambda entry: bool(entry[0].parent_code))
    records, origins = [area for area, _ in entries], [origin for _, origin in entries]
    faults += _repeats([area.code for area in records], origins, _AREA_COLUMNS[0])
    if faults:
        raise TableError(faults)
    return Table(records, origins, table.headers, table.notes)


def read_population(number: Decimal | None) -> int | None:
    if number is None:
        return None
    if not 0 <= number <= _LARGEST_POPULATION or number != int(number):
        raise InputError(
            msg("A population is a whole number of people. Check the figure."), field="population"
        )
    return int(number)


def _area(row: Row, known: KnownCodes) -> AreaRecord:
    population = read_population(row["population"])
    parent = row["parent_code"] or (row["region"] and REGION_PREFIX + row["region"])
    code = known.restore(row["code"])
    if parent == code:
        raise InputError(
            msg("An area cannot lie in itself. Leave this cell blank."), field="parent_code"
        )
    return AreaRecord(
        code=code,
        name=row["name"],
        parent_code=parent and known.restore(parent),
        population=population,
    )


def _with_member(region: AreaRecord, member: AreaRecord) -> AreaRecord:
    if region.population is None or member.population is None:
        return replace(region, population=None)
    return replace(region, population=region.population + member.population)


def _repeats(codes: Sequence[str], origins: Sequence[RowOrigin], column: Column) -> Iterator[Fault]:
    first: dict[str, RowOrigin] = {}
    for code, origin in zip(codes, origins, strict=True):
        if first.setdefault(code, origin) is not origin:
            problem = msg(
                "“{code}” is already in {place}. Keep one of the two rows.",
                code=code,
                place=first[code].place().label or "",
            )
            yield origin.fault(problem, column.name)
