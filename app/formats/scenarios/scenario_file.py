"""A wood-coating scenario as a table: a row for each year and installation."""

from decimal import Decimal

from app.domain.inventory.scenarios.measures import installations, measures, options
from app.domain.inventory.scenarios.scenario import AREA, CoatingActivity, Scenario
from app.domain.inventory.scenarios.validation import scenario_errors
from app.domain.messages import Message
from app.formats.numbers import DecimalMark
from app.formats.tables.choices import NO_CHOICES, Choices
from app.formats.tables.columns import Column, Kind, one_of
from app.formats.tables.faults import Fault, Place, TableError
from app.formats.tables.reader import read_table
from app.formats.tables.rows import Row
from app.formats.tables.writer import Cell, Sheet


class ScenarioError(TableError):
    """The file was understood, and its figures do not make a scenario."""

    def __init__(self, faults: list[Fault], notes: list[Message]) -> None:
        super().__init__(faults)
        self.notes = notes
        """A misspelt header shows as rates that fall short, and only its note says why."""


def read_scenario(
    content: bytes | str,
    file_name: str,
    *,
    decimal_mark: DecimalMark | None = None,
    choices: Choices = NO_CHOICES,
) -> tuple[Scenario, list[Message]]:
    """The scenario, and notes on what was passed over. Raises `TableError`."""
    table = read_table(
        content,
        file_name,
        _columns(),
        convert=_activity,
        decimal_mark=decimal_mark,
        choices=choices,
    )
    scenario = Scenario(tuple(table.rows))
    if errors := scenario_errors(scenario):
        faults = [
            Fault(file_name, Place(), error.text)
            if error.index is None
            else table.origins[error.index].fault(error.text, error.field)
            for error in errors
        ]
        raise ScenarioError(faults, table.notes)
    return scenario, table.notes


def scenario_sheet(scenario: Scenario) -> Sheet:
    """For `write_csv` or `write_xlsx`. A measure that an installation cannot take is blank."""
    headers = ["year", "installation", AREA, *(f"{key} (%)" for key in measures())]
    return Sheet("Wood coating", headers, [_cells(activity) for activity in scenario.activities])


def _columns() -> list[Column]:
    # A spreadsheet turns the code 01 into 1.
    codes = {code: (code, str(int(code)), f"RIC {code}") for code in installations()}
    return [
        Column("year", Kind.YEAR, ("année", "an"), required=True),
        Column("installation", Kind.CODE, ("RIC",), required=True, parse=one_of(codes)),
        Column(
            AREA,
            Kind.NUMBER,
            ("surface millions de m²",),
            required=True,
            adds_up=True,
            units=("million m²", "millions de m²"),
        ),
        *(Column(key, Kind.PERCENT) for key in measures()),
    ]


def _activity(row: Row) -> CoatingActivity:
    return CoatingActivity(
        year=row["year"],
        installation=row["installation"],
        area_million_m2=row[AREA],
        rates_pct={key: row[key] for key in measures() if row[key]},
    )


def _cells(activity: CoatingActivity) -> list[Cell]:
    rates = (
        activity.rates_pct.get(
            key, Decimal(0) if (activity.installation, key) in options() else None
        )
        for key in measures()
    )
    return [activity.year, activity.installation, activity.area_million_m2, *rates]
