"""Statistics from a table of Eurostat's. It has a line for each country, and the person picks."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from app.domain.errors import InputError
from app.domain.inventory.statistics import (
    FIXED_SERIES,
    POPULATION,
    Statistic,
    check_statistic,
    given_twice,
    series_name,
    statistic_unit,
)
from app.domain.messages import Listing, Message, first_few, msg, plural, verbatim
from app.formats.numbers import DecimalMark, excerpt, possible_readings
from app.formats.official.eurostat_layouts import EurostatRow, Observation
from app.formats.official.flags import FLAGS, Flagged
from app.formats.tables.cells import Grid
from app.formats.tables.choices import IGNORE, Choices, ColumnReport, Report, header_key
from app.formats.tables.faults import SOME_LINE, Choice, Fault, Place, TableError, placed
from app.formats.tables.layout import Layout
from app.formats.tables.reader import Table
from app.formats.tables.rows import RowOrigin

_FIGURE = re.compile(r"(:|[^a-z@]*(?:(?<=\d)e[+-]?\d+)?)\s*([a-z]*)\s*(?:@\w)?", re.IGNORECASE)
_POPULATION_TABLE = re.compile(r"\b(?:tps00001|demo_pjan)(?![a-z])", re.IGNORECASE)
# By Eurostat's code or label: our unit, and how many of it. A bare number takes the series' unit.
_UNITS: dict[str, tuple[str | None, int]] = {
    **dict.fromkeys(("", "nr", "number"), (None, 1)),
    **dict.fromkeys(("ths", "thousand"), (None, 1_000)),
    **dict.fromkeys(("per", "person"), ("persons", 1)),
    **dict.fromkeys(("ths_per", "thousand persons"), ("persons", 1_000)),
    **dict.fromkeys(("kg", "kilogram"), ("kg", 1)),
    **dict.fromkeys(("t", "tonne"), ("t", 1)),
    **dict.fromkeys(("ths_t", "thousand tonnes"), ("kt", 1)),
    **dict.fromkeys(("pc", "percentage"), ("%", 1)),
}
_MOST_OFFERED = 300
_MOST_NAMED = 60


@dataclass(frozen=True, slots=True)
class _CellOrigin(RowOrigin):
    cell: Place

    def place(self, column_name: str | None = None) -> Place:
        return self.cell


def read_eurostat(lines: list[EurostatRow], file_name: str, choices: Choices) -> Table[Statistic]:
    """A choice gives a line its series, as "FR=population" or "FR=pvc_sales (t)"."""
    named = _named(lines)
    report = Report(
        file_name=file_name,
        offered={name: series.label for name, series in FIXED_SERIES.items()},
        signature=hashlib.sha256(repr([x.dimensions for x in lines]).encode()).hexdigest(),
    )
    report.header_keys = {header_key(x) for entry in named.items() for x in _handles(*entry)}
    chosen = choices.columns
    if not chosen and choices.recall and (earlier := choices.recall(report.signature)):
        report.recalled, chosen = earlier, earlier.columns
    targets = _targets(named, chosen)
    reading = _Reading(file_name)
    for name, target in targets.items():
        reading.read(name, named[name], target)
    if not targets:
        reading.faults.append(_question(named, file_name))
    if choices.witness:
        report.columns = list(_reports(named, targets))
        choices.witness(report)
    if reading.faults:
        raise TableError(reading.faults)
    return reading.table()


def _named(lines: list[EurostatRow]) -> dict[str, EurostatRow]:
    """Each line by the codes in which it differs from the others."""
    first = lines[0].dimensions
    varying = {
        name for x in lines for name, code in x.dimensions.items() if code != first.get(name)
    }
    named: dict[str, EurostatRow] = {}
    for line in lines:
        codes = [code for name, code in line.dimensions.items() if name in (varying or {"geo"})]
        name = ",".join(codes or line.dimensions.values())
        named[f"{name} @{line.place.row}" if name in named else name] = line
    return named


def _handles(name: str, line: EurostatRow) -> tuple[str, str]:
    return name, ",".join(line.dimensions.values())


def _targets(named: dict[str, EurostatRow], chosen: Mapping[str, str]) -> dict[str, str]:
    targets = {}
    for name, line in named.items():
        handles = _handles(name, line)
        target = next(filter(None, (chosen.get(header_key(each)) for each in handles)), None)
        if target is None and len(named) == 1 and _is_population(line):
            target = POPULATION
        if target and target != IGNORE:
            targets[name] = target
    return targets


def _is_population(line: EurostatRow) -> bool:
    codes = {name: code.upper() for name, code in line.dimensions.items()}
    is_everybody = codes.get("age", "TOTAL") == "TOTAL" and codes.get("sex", "T") in ("T", "TOTAL")
    is_count = codes.get("indic_de") in ("JAN", "AVG") or _POPULATION_TABLE.search(line.title)
    return is_everybody and bool(is_count)


def _question(named: dict[str, EurostatRow], file_name: str) -> Fault:
    names = first_few([*named], _MOST_NAMED)
    problem = plural(
        "This table of Eurostat's has {count} line, {names}. Say which series it gives.",
        "This table of Eurostat's has {count} lines: {names}. "
        "Say which is your country's, and which series it gives.",
        count=len(named),
        names=Listing(tuple(map(excerpt, names))),
    )
    subject = next(iter(named)) if len(named) == 1 else SOME_LINE
    suggestion = POPULATION if any(map(_is_population, named.values())) else "SERIES"
    return Fault(file_name, Place(), problem, Choice.COLUMN, subject, (suggestion,))


def _reports(named: dict[str, EurostatRow], targets: dict[str, str]) -> Iterator[ColumnReport]:
    for position, (name, line) in enumerate(named.items()):
        if position < _MOST_OFFERED or name in targets:
            latest = sorted(line.years.items(), reverse=True)[:3]
            yield ColumnReport(
                header=excerpt(name, 120),
                handle=name,
                place=line.place,
                name=targets.get(name),
                reading=verbatim(targets[name]) if name in targets else msg("Not read."),
                is_asked=False,
                may_be_mass=False,
                first_values=tuple(f"{year}: {excerpt(x[0].text, 24)}" for year, x in latest),
            )


class _Reading:
    def __init__(self, file_name: str) -> None:
        self._file_name, self._flagged = file_name, Flagged()
        self._read: dict[tuple[str, int], tuple[Statistic, Place]] = {}
        self._notes: list[Message] = []
        self.faults: list[Fault] = []

    def read(self, name: str, line: EurostatRow, target: str) -> None:
        try:
            series, unit, scale = _series_and_unit(line, target)
        except InputError as error:
            self.faults.append(Fault(self._file_name, line.place, error.message))
            return
        undated = msg("The year of this figure cannot be read. Download the table again.")
        self.faults += (Fault(self._file_name, place, undated) for place in line.undated)
        source, blank = f"Eurostat {','.join(line.dimensions.values())}", []
        for year, cell in ((year, x) for year, cells in sorted(line.years.items()) for x in cells):
            try:
                value, flags = _figure(cell)
                if value is None:
                    blank.append(year)
                    continue
                statistic = Statistic(
                    year=year, series=series, value=value * scale, unit=unit, source=source
                )
                check_statistic(statistic)
                if (series, year) in self._read:
                    raise InputError(given_twice(statistic))
            except InputError as error:
                self.faults.append(Fault(self._file_name, cell.place, error.message))
            else:
                self._read[series, year] = self._flagged.noted(statistic, flags), cell.place
        self._notes.append(
            msg("Eurostat's line {name} was read as {series}.", name=name, series=series)
        )
        if blank:
            self._notes.append(
                msg(
                    "{series} has no figure for {years}.",
                    series=series,
                    years=Listing(tuple(blank), "or"),
                )
            )

    def table(self) -> Table[Statistic]:
        no_layout = Layout(Grid(None, lambda: iter(())), 1, [], [], [])
        notes = (*self._notes, *self._flagged.notes())
        return Table(
            rows=[statistic for statistic, _ in self._read.values()],
            origins=[
                _CellOrigin(self._file_name, no_layout, cell.row or 0, cell)
                for _, cell in self._read.values()
            ],
            headers={},
            notes=[placed(self._file_name, Place(), note) for note in notes],
        )


def _series_and_unit(line: EurostatRow, target: str) -> tuple[str, str, int]:
    if not line.years:
        raise InputError(msg("This line has no figure for a whole year. Download annual data."))
    name, _, stated = target.strip().removesuffix(")").partition("(")
    series = series_name(name)
    code = line.dimensions.get("unit") or line.dimensions.get("unit of measure", "")
    unit, scale = _UNITS.get(code.lower(), (None, 1))
    is_count = code.lower() in _UNITS and unit is None
    if unit and stated and statistic_unit(stated) != statistic_unit(unit):
        raise InputError(
            msg(
                "Eurostat gives this line in {unit}, and not in {stated}.", unit=unit, stated=stated
            )
        )
    if unit := unit or stated or ("persons" if is_count and series == POPULATION else None):
        return series, unit, scale
    raise InputError(
        msg(
            "The unit of this line is not known. Give it with the series, as “{series} (t)”.",
            series=series,
        )
    )


def _figure(cell: Observation) -> tuple[Decimal | None, str]:
    """A colon is no figure, whatever its flags."""
    match = _FIGURE.fullmatch(cell.text)
    if match and match[1].strip() in ("", ":") and (match[1] or not match[2]):
        return None, ""
    readings = possible_readings(match[1].strip() if match else cell.text)
    if DecimalMark.DOT not in readings or (match and not re.fullmatch(f"(?:{FLAGS})?", match[2])):
        raise InputError(
            msg(
                "“{text}” is not a figure as Eurostat writes them. Download the table again.",
                text=excerpt(cell.text),
            )
        )
    return readings[DecimalMark.DOT], (match[2] if match else "") + cell.flags.strip("()")
