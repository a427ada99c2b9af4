"""Inventories as tables for `write_csv` and `write_xlsx`. Each row names its year."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from typing import Any

from app.domain.inventory.disclosure.categories import Held
from app.domain.inventory.disclosure.public import CONFIDENTIAL
from app.domain.inventory.phrases import no_statistics
from app.domain.inventory.plan import prose
from app.domain.inventory.results import Inventory, Notation
from app.domain.inventory.splits import CategorySplit, Part, by_compound, by_month
from app.domain.inventory.statistics import NATIONAL_SOLVENT
from app.domain.reference.pollutants import NMVOC
from app.formats.inventory.document import Document, inventory_documents
from app.formats.tables.writer import Cell, Sheet
from app.language.wording import Wording


class InventoryTable(StrEnum):
    SECTORS = "sectors"
    CATEGORIES = "categories"
    TIDY = "tidy"
    """One row for each year, sector and pollutant."""
    STEPS = "steps"
    LEFT_OUT = "left-out"
    CROSS_CHECKS = "cross-checks"
    DOUBTS = "doubts"
    # These three are worked out on request by `inventory_table`, and are in no workbook.
    SPECIATION = "speciation"
    MONTHS = "months"
    INPUT_SHARE = "input-share"


def inventory_sheets(
    inventories: Sequence[Inventory], wording: Wording
) -> dict[InventoryTable, Sheet]:
    documents = inventory_documents(inventories, wording)
    sheets = {}
    for table, (rows_of, names) in _TABLES.items():
        headers = ["year", *names.split()]
        rows = [
            [document["year"], *(_cell(row.get(name)) for name in headers[1:])]
            for document in documents
            for row in rows_of(document)
        ]
        sheets[table] = Sheet(table.value, headers, rows)
    return sheets


SPLIT_TABLES = (InventoryTable.SPECIATION, InventoryTable.MONTHS)
_FIGURE = ("emissions_t", "share_pct", "notation", "complete", "open_doubts", "gaps", "basis")
_INPUT_SHARE = ("year", "reported_input_t", "national_consumption_t", "share_pct", "remarks")


def inventory_table(
    inventories: Sequence[Inventory],
    table: InventoryTable,
    wording: Wording,
    *,
    holdings: Callable[[], Mapping[int, Held]],
) -> Sheet:
    """Any one table. `holdings` says, by year, whose emissions stand behind each sector."""
    if table is InventoryTable.INPUT_SHARE:
        return Sheet(table.value, _INPUT_SHARE, [_input_share(x, wording) for x in inventories])
    if table not in SPLIT_TABLES:
        return inventory_sheets(inventories, wording)[table]
    held, rows = holdings(), list[list[Cell]]()
    for each in inventories:
        if table is InventoryTable.MONTHS:
            for months in by_month(each, held[each.year]):
                rows += _split_rows(each.year, months, int, wording)
        else:
            for split in by_compound(each, held[each.year]):
                rows += _split_rows(
                    each.year, split, lambda name: wording.text(prose(name)), wording
                )
    part = "month" if table is InventoryTable.MONTHS else "compound"
    return Sheet(table.value, ("year", "nfr", "pollutant", part, *_FIGURE), rows)


def _split_rows(
    year: int, split: CategorySplit[Part], name_of: Callable[[Part], Cell], wording: Wording
) -> Iterator[list[Cell]]:
    category, text = split.category, wording.text
    place: list[Cell] = [year, category.nfr, split.pollutant]
    account: list[Cell] = [split.complete, category.open_doubts, " ".join(map(text, category.gaps))]
    if split.exposure:
        yield [*place, None, None, None, CONFIDENTIAL, *account, text(split.exposure.label)]
    elif not split.amounts_t:
        notation = category.notation if split.pollutant == NMVOC else Notation.NOT_ESTIMATED
        yield [*place, None, None, None, notation, *account, None]
    else:
        whole_t, basis = sum(split.amounts_t.values()), "; ".join(map(text, split.bases))
        for part, amount_t in split.amounts_t.items():
            share_pct = _shortened(100 * amount_t / whole_t) if whole_t else None
            yield [*place, name_of(part), _shortened(amount_t), share_pct, None, *account, basis]


def _input_share(inventory: Inventory, wording: Wording) -> list[Cell]:
    if (share := inventory.input_share) is None:
        why = no_statistics(inventory.year, [NATIONAL_SOLVENT])
        return [inventory.year, None, None, None, wording.text(why)]
    remarks = " ".join(map(wording.text, (*share.missing, *share.cautions)))
    share_pct = share.share_pct and _shortened(share.share_pct)
    return [inventory.year, share.reported_t, share.national_t, share_pct, remarks]


def _shortened(figure: float) -> float:
    return float(f"{figure:.12g}")


def _cell(value: Any) -> Cell:
    if not isinstance(value, list):
        cell: Cell = value
        return cell
    return " ".join(item["message"] if isinstance(item, dict) else item for item in value)


def _with_interval(row: Document) -> Document:
    interval = row["interval"] or {}
    return row | interval | {"uncertainty_not_stated": "; ".join(interval.get("unstated", ()))}


def _with_category(document: Document) -> Iterator[Document]:
    """Complete sectors can add up to an incomplete category, as when a code has no entry."""
    complete = {each["nfr"]: each["complete"] for each in document["categories"]}
    return (each | {"category_complete": complete[each["nfr"]]} for each in document["sectors"])


def _sectors(document: Document) -> Iterator[Document]:
    for sector in _with_category(document):
        yield _with_interval(sector) | {"warnings": sector["warnings"] + sector["trend"]}


def _categories(document: Document) -> Iterator[Document]:
    yield from map(_with_interval, document["categories"])
    yield _with_interval(document["total"]) | {"nfr": "total"}


def _tidy(document: Document) -> Iterator[Document]:
    for sector in _with_category(document):
        yield sector | {"pollutant": NMVOC}
        lacking = sector["missing_pollutants"]
        for pollutant, amount_t in (dict.fromkeys(lacking) | sector["pollutants_t"]).items():
            if pollutant != NMVOC:
                yield sector | {
                    "pollutant": pollutant,
                    "emissions_t": amount_t,
                    "notation": Notation.NOT_ESTIMATED if amount_t is None else None,
                    "complete": sector["complete"] and pollutant not in lacking,
                }
    with_sectors = {sector["nfr"] for sector in document["sectors"]}
    for category in document["categories"]:
        if category["nfr"] not in with_sectors:
            yield category | {"pollutant": NMVOC, "category_complete": category["complete"]}


def _steps(document: Document) -> Iterator[Document]:
    for sector in document["sectors"]:
        for step in sector["steps"]:
            sources = (" ".join(map(str, filter(None, each.values()))) for each in step["rests_on"])
            yield sector | step | {"sector": sector["key"], "rests_on": "; ".join(sources)}


def _doubts(document: Document) -> Iterator[Document]:
    if document["doubts"] is None:
        yield {"code": "not-looked-for"}
    for doubt in (*(document["doubts"] or ()), *(document["answered_doubts"] or ())):
        answer = doubt["answer"] or dict.fromkeys(("reason", "by", "on"))
        said = {"answer": answer["reason"], "answered_by": answer["by"]}
        yield doubt | said | {"answered_on": answer["on"]}


_INTERVAL = "lower_t upper_t uncertainty_not_stated"
_ACCOUNT = "open_doubts gaps"
_TABLES: dict[InventoryTable, tuple[Callable[[Document], Iterable[Document]], str]] = {
    InventoryTable.SECTORS: (
        _sectors,
        "nfr snap subsector label method tier notation complete emissions_t facilities activity_t "
        "reported_input_t reported_emissions_t reduction_factor remaining_input_t "
        "remaining_emissions_t emission_factor_g_per_t activity activity_unit activity_material "
        f"coverage_pct {_INTERVAL} warnings {_ACCOUNT} missing_pollutants category_complete",
    ),
    InventoryTable.CATEGORIES: (
        _categories,
        f"nfr label notation complete emissions_t {_INTERVAL} missing warnings {_ACCOUNT} "
        "missing_pollutants",
    ),
    InventoryTable.TIDY: (
        _tidy,
        "nfr snap subsector label method pollutant emissions_t notation complete "
        f"{_ACCOUNT} category_complete",
    ),
    InventoryTable.STEPS: (_steps, f"sector label value unit role rests_on complete {_ACCOUNT}"),
    InventoryTable.LEFT_OUT: (
        lambda document: document["left_out"],
        "facility_id snap emissions_t reason",
    ),
    InventoryTable.CROSS_CHECKS: (
        lambda document: document["cross_checks"],
        "nfr inventory_t esig_t difference_pct missing warnings",
    ),
    InventoryTable.DOUBTS: (
        _doubts,
        "code nfr snap sector facility_id effect_t message answer answered_by answered_on",
    ),
}
