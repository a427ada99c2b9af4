"""Annex I from frozen inventories, for the pages, the API and the commands alike."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from app.domain.inventory.disclosure.categories import CategoryDisclosure, disclose_categories
from app.domain.inventory.results import Inventory
from app.domain.messages import Message, msg
from app.formats.annex_i.changes import Caution, FilledWorkbook
from app.formats.annex_i.workbook import fill_annex_i
from app.records.database import Transaction
from app.records.long_work import Tell, tell_nobody, told
from app.records.publication.cautions import rules_cautions
from app.records.publication.frozen import forget_texts, grounds_of, result_of
from app.records.tables.publication import FrozenInventory


@dataclass(frozen=True, slots=True)
class AnnexYears:
    """All that filling takes, so that no transaction need stay open for it."""

    country: str | None
    inventories: list[Inventory] = field(default_factory=list)
    disclosures: dict[int, CategoryDisclosure] = field(default_factory=dict)
    cautions: list[Message] = field(default_factory=list)

    def fill(self, *, template: bytes | None, allow_incomplete: bool) -> FilledWorkbook:
        filled = fill_annex_i(
            self.inventories,
            template=template,
            allow_incomplete=allow_incomplete,
            disclosures=self.disclosures,
            country=self.country,
        )
        return replace(filled, cautions=(*map(Caution, self.cautions), *filled.cautions))


def read_annex_years(
    db: Transaction, chosen: Sequence[FrozenInventory], *, activity: bool, tell: Tell = tell_nobody
) -> AnnexYears:
    """Only one year's sites are in memory at a time."""
    years = AnnexYears(db.installation.country if db.installation.is_set_up else None)
    for frozen in told(tell, msg("Reading each year"), chosen):
        inventory, grounds = result_of(frozen), grounds_of(db, frozen)
        years.inventories.append(inventory)
        years.disclosures[frozen.year] = disclose_categories(
            inventory, grounds.as_placed, grounds.operators, activity=activity
        )
        years.cautions.extend(rules_cautions(db, frozen))
        forget_texts(db, frozen)
    return years


def workbook_name(template_name: str | None, *, otherwise: str) -> str:
    if template_name is None:
        return f"{otherwise}.xlsx"
    # A workbook with macros opens only under its own extension.
    stem, _, extension = template_name.rpartition(".")
    return f"{stem or extension}-filled.{'xlsm' if extension.lower() == 'xlsm' else 'xlsx'}"
