"""Import areas."""

from collections.abc import Iterable, Iterator, Sequence

from sqlalchemy import select

from app.domain.area_names import AreaNames
from app.domain.area_slips import doubts_about_areas
from app.domain.messages import Listing, msg, plural
from app.domain.register import AreaRecord
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.database import Transaction
from app.records.imports.batches import begin_import, record_import
from app.records.imports.outcome import DataError, ImportSubject, ImportTally, RowError
from app.records.roles import Actor
from app.records.tables.facilities import Area

_MOST_NAMED = 20


def area_codes(db: Transaction) -> AreaNames:
    """The known codes, with the names by which a file may refer to them."""
    return AreaNames(area.as_record() for area in db.scalars(select(Area)))


def import_areas(
    db: Transaction,
    actor: Actor | None,
    rows: Sequence[AreaRecord],
    *,
    source: str,
    overwrite: bool = True,
) -> ImportTally:
    """A blank erases nothing. Without `overwrite`, an area that has a name keeps it."""
    begin_import(db, actor)
    begin_sealed_change(db, Sealed.REGISTER)
    stored = {area.code: area for area in db.scalars(select(Area).with_for_update(key_share=True))}
    before = {code: area.as_record() for code, area in stored.items()}
    after = dict(before)
    for row in rows:
        after[row.code] = _merged(after.get(row.code, row), row, overwrite=overwrite)
    if errors := list(_nesting_errors(rows, after)):
        raise DataError(errors)

    tally = ImportTally(ImportSubject.AREAS)
    wanted = [after[code] for code in dict.fromkeys(row.code for row in rows)]
    tally.notes += doubts_about_areas(
        (x for x in wanted if x.name != x.code or x.population), before
    )
    # Parents are written first, as their members point at them.
    for is_member in (False, True):
        for each in (area for area in wanted if bool(area.parent_code) is is_member):
            if each == before.get(each.code):
                tally.unchanged += 1
                continue
            tally.added += each.code not in stored
            tally.changed += each.code in stored
            area = stored.get(each.code) or Area(code=each.code)
            area.name, area.parent_code = each.name, each.parent_code
            area.population = each.population
            db.add(area)
        db.flush()
    record_import(db, actor, tally, source=source)
    return tally


def add_unknown_areas(
    db: Transaction, actor: Actor | None, codes: Iterable[str | None], *, source: str
) -> ImportTally:
    """For the areas that sites name. Each is called by its code until it is given a name."""
    begin_import(db, actor)
    unknown = sorted(set(filter(None, codes)).difference(area_codes(db)))
    if not unknown:
        return ImportTally(ImportSubject.AREAS)
    tally = import_areas(db, actor, [AreaRecord(code=x, name=x) for x in unknown], source=source)
    tally.notes.append(
        plural(
            "The area {codes} is new. Check its code, and give it a name and an inspector.",
            "{count} areas are new, among them {codes}. "
            "Check their codes, and give each a name and an inspector.",
            count=len(unknown),
            codes=Listing(tuple(unknown[:_MOST_NAMED])),
        )
    )
    return tally


def _merged(stored: AreaRecord, row: AreaRecord, *, overwrite: bool) -> AreaRecord:
    first, second = (row, stored) if overwrite else (stored, row)
    return AreaRecord(
        code=row.code,
        name=second.name if first.name == first.code else first.name,
        parent_code=first.parent_code or second.parent_code,
        population=second.population if first.population is None else first.population,
    )


def _nesting_errors(rows: Sequence[AreaRecord], areas: dict[str, AreaRecord]) -> Iterator[RowError]:
    parent_codes = {area.parent_code for area in areas.values()}
    for index, row in enumerate(rows):
        if row.parent_code is None:
            continue
        if row.parent_code not in areas:
            problem = msg(
                "There is no area “{parent}”. Add a row for it, or correct the code.",
                parent=row.parent_code,
            )
        elif areas[row.parent_code].parent_code or row.code in parent_codes:
            problem = msg(
                "Putting “{code}” in “{parent}” would make three levels, and areas have two at "
                "most. Leave this cell blank, or name another area.",
                code=row.code,
                parent=row.parent_code,
            )
        else:
            continue
        yield RowError(index, "parent_code", problem)
