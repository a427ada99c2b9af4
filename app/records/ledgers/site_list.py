"""Read and change a site's list. Each function takes a declaration found for `PREPARE`."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from sqlalchemy import select

from app.domain.balance.worksheets.rows import Product
from app.domain.errors import InputError
from app.domain.ledgers.catalogue import ProductList, code_key
from app.domain.ledgers.materials import Material, Span, Stream
from app.domain.messages import Number, msg
from app.records.database import Transaction
from app.records.declarations.attachments import keep_document, kept_document
from app.records.errors import ConflictError, NotFoundError
from app.records.facilities.lookup import lock_site
from app.records.ledgers.keepers import Keeper, keeper_of, lenders
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Facility
from app.records.tables.ledgers import ListedMaterial

MOST_MATERIALS = 50_000


@dataclass(slots=True, kw_only=True)
class SiteList:
    keeper: Keeper
    stream: Stream
    catalogue: ProductList
    own: dict[int, ListedMaterial]
    lent: dict[int, tuple[ListedMaterial, Facility]] = field(default_factory=dict)

    def material(self, material_id: int) -> Material:
        if material_id not in self.catalogue.materials:
            raise NotFoundError
        return self.catalogue.materials[material_id]

    def source(self, material_id: int) -> tuple[ListedMaterial, Facility] | None:
        """The other site's product that gives this one its data sheet."""
        own = self.own.get(material_id)
        return self.lent.get((own.source_id or 0) if own else material_id)

    def sheet_row(self, material_id: int) -> ListedMaterial | None:
        source = self.source(material_id)
        return source[0] if source else self.own.get(material_id)


def read_list(
    db: Transaction,
    declaration: Declaration,
    stream: Stream,
    *,
    on_sheets: Sequence[Product] = (),
    to_change: bool = False,
) -> SiteList:
    """Products `on_sheets` that the list lacks join the catalogue, under ids below zero."""
    keeper = keeper_of(db, declaration)
    if to_change:
        lock_site(db, keeper.facility_id)
    own = {row.id: row for row in _rows(db, keeper, stream)}
    lent = {
        row.id: (row, site)
        for lender, site in (lenders(db, declaration) if stream is Stream.PRODUCTS else {}).items()
        for row in _rows(db, lender, stream)
        # What was lent to a site is not that site's to pass on.
        if row.source_id is None
    }
    materials = {
        row.id: row.material.with_facts_of(lent[row.source_id][0].material)
        if row.source_id in lent
        else row.material
        for row in own.values()
    }
    adopted = {row.source_id for row in own.values()}
    borrowed = {
        x: replace(row.material, shares_pct={}) for x, (row, _) in lent.items() if x not in adopted
    }
    catalogue = ProductList(materials | borrowed, borrowed=borrowed)
    for number, row in enumerate(on_sheets, 1):
        if row.name and row.trace is None and not catalogue.has_name(row.name):
            catalogue.add(-number, _from_sheet(row))
    return SiteList(keeper=keeper, stream=stream, catalogue=catalogue, own=own, lent=lent)


def save_material(db: Transaction, listed: SiteList, material_id: int | None, new: Material) -> int:
    """Returns its id, which is new unless the material was the site's own already."""
    row, source = listed.own.get(material_id or 0), listed.source(material_id or 0)
    if row is None:
        if len(listed.own) >= MOST_MATERIALS:
            raise InputError(
                msg("A list holds at most {most} entries.", most=Number(MOST_MATERIALS))
            )
        keeper = listed.keeper
        row = ListedMaterial(facility_id=keeper.facility_id, term=keeper.term, version=0)
        row.stream = listed.stream
        db.add(row)
    elif row.material == new:
        return row.id
    if source:
        row.source_id = source[0].id if new == new.with_facts_of(source[0].material) else None
    elif row.source_id and new != new.with_facts_of(row.material):
        row.source_id = None
    row.material, row.version = new, row.version + 1
    db.flush()
    listed.own[row.id] = row
    listed.catalogue.add(row.id, new)
    return row.id


def edit_material(
    db: Transaction, listed: SiteList, material_id: int | None, new: Material, *, version: int
) -> int:
    """From the product's own form. Its old name stays a spelling, for the sheets that have it."""
    row = listed.own.get(material_id or 0)
    if row and row.version != version:
        raise ConflictError(
            msg("Someone else has changed this meanwhile. Save again to replace what they wrote.")
        )
    codes = set(map(code_key, new.codes))
    for other in listed.own.values():
        is_twin = (
            new.name != (row.material.name if row else None)
            and new.name in (other.material.name, *other.material.spellings)
            and not (codes and other.material.codes)
        )
        if other is not row and (is_twin or codes & set(map(code_key, other.material.codes))):
            problem = msg(
                "“{name}” is on the list already. Change that one.", name=other.material.name
            )
            raise InputError(problem, field="name" if is_twin else "code")
    if material_id:
        old = listed.material(material_id)
        new = replace(new, shares_pct=old.shares_pct).known_as(names=(old.name,))
    return save_material(db, listed, material_id, new)


def remove_material(db: Transaction, listed: SiteList, material_id: int) -> None:
    if row := listed.own.get(material_id):
        db.delete(row)


def plan_import(
    listed: SiteList, materials: Sequence[Material]
) -> list[tuple[int | None, Material | None, Material]]:
    """For each product: the one that it updates, by id and as it is, and the result."""
    planned, taken = [], set()
    for new in materials:
        found = listed.catalogue.find(next(iter(new.codes), ""), new.name)
        found = None if found in taken else found
        old = listed.material(found) if found else None
        planned.append((found, old, old.updated_by(new) if old else new))
        taken.add(found)
    return planned


def attach_data_sheet(db: Transaction, row: ListedMaterial, *, name: str, content: bytes) -> None:
    row.sheet_name, row.sheet_sha256 = keep_document(db, row.facility_id, name, content)
    row.source_id = None


def read_data_sheet(db: Transaction, listed: SiteList, material_id: int) -> tuple[str, bytes]:
    row = listed.sheet_row(material_id)
    if row is None or row.sheet_name is None or row.sheet_sha256 is None:
        raise NotFoundError
    return row.sheet_name, kept_document(db, row.sheet_sha256)


def _rows(db: Transaction, keeper: Keeper, stream: Stream) -> Sequence[ListedMaterial]:
    query = select(ListedMaterial).filter_by(
        facility_id=keeper.facility_id, term=keeper.term, stream=stream
    )
    return db.scalars(
        query.order_by(ListedMaterial.id).execution_options(populate_existing=True)
    ).all()


def _from_sheet(row: Product) -> Material:
    return Material(
        name=row.name,
        solvent_pct=Span.at(row.solvent_pct),
        solvent_g_l=Span.at(row.solvent_g_l),
        density_kg_l=row.density_kg_l or None,
        solids_pct=Span.at(row.solids_pct),
    )
