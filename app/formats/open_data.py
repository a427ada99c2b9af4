"""The public register as tables. Their headers are the same in every language and country."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from app.domain.inventory.disclosure.public import CONFIDENTIAL, PublicInventory, PublicTotal
from app.domain.inventory.rules import public_caution
from app.domain.licences import Licence
from app.domain.messages import Message, msg
from app.formats.tables.writer import Cell, Sheet
from app.language.wording import Wording

NO_LICENCE = msg("The authority has not named a licence yet. Ask it before you reuse the figures.")
_YEAR = msg("The year of the emissions")
_AREA_CODE, _AREA_NAME = msg("The area's code"), msg("The area's name")
_THRESHOLD = msg("A site is listed for the year if it emitted more than this, in kilograms")

TOTALS_COLUMNS = {
    "year": _YEAR,
    "level": msg("What the row adds up: total, category or sector"),
    "nfr": msg("The category's code in international reporting (NFR)"),
    "sector": msg("The sector's code (SNAP), with a suffix where it is split"),
    "label": msg("The name of the category or sector"),
    "emissions_t": msg("NMVOC emitted, in tonnes"),
    "notation": msg("Why the emissions are blank: C, NE, NO, NA or IE"),
    "complete": msg("“no” where some sources are missing from the figure"),
    "activity": msg("What the estimate rests on, such as the solvent used or the population"),
    "activity_unit": msg("The unit of the activity"),
    "activity_notation": msg("C where the activity is confidential"),
    "factor_g_per_unit": msg("Grams emitted for each unit of activity"),
    "margin_t": msg("Where the emissions are rounded to protect a company: by how much at most"),
    "activity_margin": msg("The same, for the activity"),
    "open_doubts": msg("Questions about the figure that the agency has yet to answer"),
    "accepted_gaps": msg("Sources that the agency knowingly does not estimate"),
    "caution": msg("Set where the year was compiled under rules that have since been corrected"),
}
SITE_COLUMNS = {
    "year": _YEAR,
    "facility_id": msg("The site's id in the register. Keep it as text"),
    "name": msg("The site's name, as published for that year"),
    "company_number": msg("The official number of its company"),
    "nace": msg("Its industry's code (NACE)"),
    "address": msg("Its street address"),
    "postcode": msg("Its postcode"),
    "town": msg("Its town"),
    "area": _AREA_CODE,
    "area_name": _AREA_NAME,
    "longitude": msg("Degrees east (WGS 84)"),
    "latitude": msg("Degrees north (WGS 84)"),
    "sector": msg("The code of the sector that it emits most in, where the inventory has one"),
    "sector_label": msg("The name of that sector"),
    "emissions_kg": msg("NMVOC emitted by all its activities, in kilograms"),
    "threshold_kg": _THRESHOLD,
}
AREA_COLUMNS = {
    "year": _YEAR,
    "area": msg("The area's code. Blank for the sites that have no area"),
    "area_name": _AREA_NAME,
    "parent": msg("The code of the larger area that it lies in"),
    "population": msg("The people who live there"),
    "listed_sites": msg("The number of listed sites, each of which counts in one row only"),
    "listed_emissions_kg": msg("NMVOC emitted by those sites alone, in kilograms"),
    "threshold_kg": _THRESHOLD,
}
_NO_ACTIVITY = (None,) * 4


def public_totals_table(
    inventories: Sequence[PublicInventory], wording: Wording, *, cautioned: Collection[int] = ()
) -> Sheet:
    said = {year: wording.text(text) for year in cautioned if (text := public_caution([year]))}
    rows = ([*row, said.get(x.year)] for x in inventories for row in _rows(x, wording))
    return Sheet("totals", tuple(TOTALS_COLUMNS), rows)


def named_table(
    name: str, columns: Mapping[str, Message], rows: Iterable[Mapping[str, Cell]]
) -> Sheet:
    return Sheet(name, tuple(columns), ([row[column] for column in columns] for row in rows))


def about_table(
    files: Mapping[str, Mapping[str, Message]],
    wording: Wording,
    *,
    licence: Licence | None,
    publisher: str | None,
) -> Sheet:
    """The licence, and what each column of the `files` holds."""
    terms = " ".join(filter(None, (licence.name, licence.url))) if licence else NO_LICENCE
    rows: list[list[Cell]] = [[None, "licence", wording.text(terms)]]
    rows += [[None, "publisher", publisher]] if publisher else []
    for file, columns in files.items():
        rows += [[file, name, wording.text(meaning)] for name, meaning in columns.items()]
    return Sheet("about", ("file", "item", "description"), rows)


def _rows(inventory: PublicInventory, wording: Wording) -> Iterator[list[Cell]]:
    def row(
        level: str, nfr: str | None, key: str | None, label: Message, figure: PublicTotal
    ) -> list[Cell]:
        named: list[Cell] = [inventory.year, level, nfr, key, wording.text(label)]
        return [*named, figure.emissions_t, figure.notation, figure.complete]

    yield [
        *row("total", None, None, msg("National total"), inventory.total),
        *_NO_ACTIVITY,
        inventory.total.margin_t,
        None,
        *(inventory.total.open_doubts, inventory.total.accepted_gaps),
    ]
    for category in inventory.categories:
        yield [
            *row("category", category.nfr, None, category.label, category),
            *_NO_ACTIVITY,
            category.margin_t,
            None,
            *(category.open_doubts, category.accepted_gaps),
        ]
        for sector in inventory.sectors:
            if sector.nfr == category.nfr:
                yield [
                    *row("sector", sector.nfr, sector.key, sector.label, sector),
                    *(sector.activity, sector.activity_unit),
                    *(CONFIDENTIAL if sector.activity_hidden else None, sector.factor_g),
                    *(
                        sector.margin_t,
                        sector.activity_margin,
                        sector.open_doubts,
                        sector.accepted_gaps,
                    ),
                ]
