"""IREP, the French public register of emissions: its facilities, and their NMVOC as history."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from decimal import Decimal
from functools import lru_cache

from app.domain.balance.balance import Balance, SiteBalance
from app.domain.errors import InputError
from app.domain.messages import Message, msg, plural
from app.domain.profiles import profile_of
from app.domain.quantities import GRAMS_PER_KG, MassUnit, to_grams
from app.domain.reference.french_areas import department_coded, department_named
from app.domain.register import AreaRecord, FacilityRecord
from app.formats.sites.places import (
    ADDRESS_COLUMNS,
    code_column,
    company_number_column,
    french_department,
)
from app.formats.sites.register import read_degrees
from app.formats.tables.choices import NO_CHOICES, Choices
from app.formats.tables.codes import FACILITY_NAME_COLUMN, NACE_COLUMN, facility_id_column
from app.formats.tables.columns import Column, Kind, read_mass_unit, simplified
from app.formats.tables.faults import Fault, Place, TableError, placed
from app.formats.tables.reader import Table, read_table
from app.formats.tables.rows import Row, RowOrigin
from app.formats.tables.sheets import columns_in

_SITE_COLUMNS = tuple(
    replace(column, blanks=("na",))
    for column in (
        FACILITY_NAME_COLUMN,
        NACE_COLUMN,
        company_number_column(profile_of("FR").company_number),
        *ADDRESS_COLUMNS,
        code_column("code_departement", "num dep"),
        Column("departement"),
        Column("coordonnees_x"),
        Column("coordonnees_y"),
    )
)
_EMISSION_COLUMNS = (
    Column("annee_emission", Kind.YEAR, required=True),
    Column("milieu", required=True, may_be_blank=True),
    Column("polluant", required=True, may_be_blank=True),
    Column("quantite", Kind.NUMBER, required=True, may_be_blank=True, blanks=("< seuil", "<seuil")),
    Column("unite", required=True, may_be_blank=True),
)
# The register's other tables (water, waste), and balances files, have a plain year.
_OTHER_YEAR = Column("year", aliases=("annee", "annee_rejet"))
_YEAR_IN_NAME = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")


@dataclass(frozen=True, slots=True)
class IrepContents:
    facilities: list[FacilityRecord]
    """Each as the latest file describes it."""
    areas: list[AreaRecord]
    balances: list[SiteBalance]
    origins: list[RowOrigin]
    """Where each of `balances` was read."""
    notes: list[Message]


@dataclass
class _Files:
    sites: list[tuple[str, Table[Row]]] = field(default_factory=list)
    emitters: list[Row] = field(default_factory=list)
    """The rows of NMVOC, which in a joined table describe their sites too."""
    figures: dict[tuple[int, str], tuple[SiteBalance, RowOrigin]] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)


def read_irep(
    files: Iterable[tuple[str, bytes]],
    *,
    choices: Choices = NO_CHOICES,
    known_ids: Iterable[str] = (),
) -> IrepContents:
    """Read named files in any order, and tell them apart by their headers."""
    id_column = facility_id_column(known_ids)
    read, names = _Files(), []
    # In one order, as a new site keeps the spelling of its id that is met first.
    for name, content in sorted(files, key=lambda file: file[0]):
        names.append(name)
        try:
            _read_file(read, name, content, id_column, choices)
        except TableError as error:
            read.faults += error.faults
        except InputError as error:
            read.faults.append(Fault(name, Place(), error.message))
    if not (read.faults or read.sites or read.figures):
        problem = msg(
            "No facility and no NMVOC figure was found. "
            "Give the register's files etablissements.csv and emissions.csv."
        )
        read.faults.append(Fault(", ".join(names) or "IREP", Place(), problem))
    if read.faults:
        raise TableError(read.faults)

    figures = [read.figures[key] for key in sorted(read.figures)]
    figured = {row.facility_id for row, _ in figures}
    emitters = (row for row in read.emitters if row["facility_id"] in figured)
    # The later row wins, and a table of facilities says more than one of figures.
    site_rows = sorted(emitters, key=lambda row: row["annee_emission"])
    site_rows += [row for _, table in _oldest_first(read) for row in table.rows]
    facilities: dict[str, FacilityRecord] = {}
    for row in site_rows:
        facility = _facility(row)
        stated = {key: value for key, value in asdict(facility).items() if value is not None}
        facilities[row["facility_id"]] = replace(
            facilities.get(row["facility_id"], facility), **stated
        )
    return IrepContents(
        facilities=[facilities[key] for key in sorted(facilities)],
        areas=_areas(site_rows),
        balances=[
            replace(
                row, nace=facilities[row.facility_id].nace, area=facilities[row.facility_id].area
            )
            for row, _ in figures
        ],
        origins=[origin for _, origin in figures],
        notes=read.notes,
    )


def _read_file(
    read: _Files, name: str, content: bytes, id_column: Column, choices: Choices
) -> None:
    optional = [replace(each, required=False) for each in (*_SITE_COLUMNS, *_EMISSION_COLUMNS)]
    found = columns_in(content, name, (id_column, *optional, _OTHER_YEAR), choices)
    if "annee_emission" in found or {"polluant", "milieu"} <= found:
        columns = (id_column, *_EMISSION_COLUMNS, *_SITE_COLUMNS)
        figures = read_table(content, name, columns, convert=_nmvoc, choices=choices, ignore=None)
        _add_figures(read, figures, name)
    elif _OTHER_YEAR.name not in found and found & {"postcode", "siret", "nace"}:
        table = read_table(content, name, (id_column, *_SITE_COLUMNS), ignore=None, choices=choices)
        read.sites.append((name, table))
        read.notes += table.notes
    else:
        note = msg(
            "This is not one of IREP's tables of facilities or emissions, so it was left out."
        )
        read.notes.append(placed(name, Place(), note))


def _nmvoc(row: Row) -> tuple[SiteBalance, Row] | None:
    if not _is_nmvoc_to_air(row["polluant"] or "", row["milieu"] or ""):
        return None
    amount = row["quantite"]
    figure = SiteBalance(
        facility_id=row["facility_id"],
        year=row["annee_emission"],
        facility_name=row["facility_name"],
        balance=Balance(
            stated_emissions_g=None if amount is None else _grams(amount, row["unite"])
        ),
    )
    return figure, row


@lru_cache(maxsize=1_000)
def _is_nmvoc_to_air(pollutant: str, medium: str) -> bool:
    words = simplified(pollutant)
    return simplified(medium) == "air" and ("covnm" in words or "non methaniques" in words)


def _grams(amount: Decimal, unit: str | None) -> int:
    try:
        if simplified(unit or "") in ("g", "g an"):
            return to_grams(amount / GRAMS_PER_KG, MassUnit.KG)
        mass_unit = read_mass_unit(unit or "")
    except InputError as error:
        raise InputError(error.message, field="unite") from None
    return to_grams(amount, mass_unit)


def _add_figures(read: _Files, table: Table[tuple[SiteBalance, Row]], name: str) -> None:
    read.notes += table.notes
    without_figure = 0
    for (row, cells), origin in zip(table.rows, table.origins, strict=True):
        read.emitters.append(cells)
        if row.balance.stated_emissions_g is None:
            without_figure += 1
            continue
        first, first_origin = read.figures.setdefault((row.year, row.facility_id), (row, origin))
        if first.balance != row.balance:
            problem = msg(
                "This facility has another NMVOC figure for {year} in {file}, {place}. Keep one.",
                year=row.year,
                file=first_origin.file_name,
                place=first_origin.place().label or "",
            )
            read.faults.append(origin.fault(problem, "quantite"))
    if without_figure:
        note = plural(
            "{count} NMVOC row is blank or below the threshold. It was left out, not taken as 0.",
            "{count} NMVOC rows are blank or below the threshold. "
            "They were left out, not taken as 0.",
            count=without_figure,
        )
        read.notes.append(placed(name, Place(), note))


def _oldest_first(read: _Files) -> list[tuple[str, Table[Row]]]:
    """A table of facilities has no year. Its name may tell, or else whose figures it matches."""
    ids_by_year: dict[int, set[str]] = defaultdict(set)
    for year, facility_id in read.figures:
        ids_by_year[year].add(facility_id)

    def year_of(name: str, table: Table[Row]) -> int:
        if years := _YEAR_IN_NAME.findall(name):
            return int(years[-1])
        ids = {row["facility_id"] for row in table.rows}
        shares = [
            (len(ids & others) / len(ids | others), year) for year, others in ids_by_year.items()
        ]
        return max(shares, default=(0, 0))[1]

    return sorted(read.sites, key=lambda entry: (year_of(*entry), entry[0]))


def _facility(row: Row) -> FacilityRecord:
    longitude, latitude = _coordinates(row["coordonnees_x"], row["coordonnees_y"])
    return FacilityRecord(
        facility_id=row["facility_id"],
        name=row["facility_name"],
        siret=row["siret"],
        nace=row["nace"],
        address=row["address"],
        postcode=row["postcode"] and row["postcode"].zfill(5),
        town=row["town"],
        area=_department(row),
        longitude=longitude,
        latitude=latitude,
    )


def _coordinates(x: str | None, y: str | None) -> tuple[float | None, float | None]:
    """Degrees alone. The files mix in metres and kilometres, and do not name the projection."""
    try:
        longitude, latitude = read_degrees(x or "", "longitude"), read_degrees(y or "", "latitude")
    except InputError:
        return None, None
    # Swapped, a point of mainland France or Corsica would lie off the Horn of Africa.
    if 41 < longitude < 52 and -6 < latitude < 10:
        return latitude, longitude
    return (longitude, latitude) if longitude or latitude else (None, None)


def _department(row: Row) -> str | None:
    return french_department(row, code=row["code_departement"], name=row["departement"])


def _areas(rows: Sequence[Row]) -> list[AreaRecord]:
    """Some rows name the department of another town of the same name, so the majority decides."""
    pairs = [(code, row["departement"]) for row in rows if (code := _department(row))]
    names: dict[str, str] = {}
    for (code, name), _ in Counter(pairs).most_common():
        is_its_name = name and department_named(name) in (None, code) and not department_coded(name)
        if is_its_name and code not in names and name not in names.values():
            names[code] = name
    codes = sorted({code for code, _ in pairs})
    return [AreaRecord(code=code, name=names.get(code, code)) for code in codes]
