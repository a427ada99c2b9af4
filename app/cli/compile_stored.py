"""`solvent-ledger compile` without a file: the database's inputs, under the command's own."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from app.cli.compile_choices import Overrides, named_plan, tell_concerns
from app.cli.console import tell
from app.cli.database import open_database
from app.domain.inventory.compilation import InventoryInputs
from app.domain.inventory.plan import Plan
from app.domain.inventory.results import Inventory
from app.domain.inventory.snapshot import Snapshot
from app.domain.inventory.statistics import Statistic
from app.domain.reference.library import FactorLibrary
from app.records.inventories.compiling import StoredInputs
from app.records.inventories.library import list_own_factors
from app.records.inventories.plans import find_plan, plan_in_use
from app.records.inventories.sites import filing_progress
from app.records.publication.live import LiveYears


def stored_inputs(
    years: Sequence[int],
    *,
    plan_name: str | None,
    library: FactorLibrary,
    statistics: Sequence[Statistic],
    overrides: Overrides,
) -> list[InventoryInputs]:
    """`statistics` replace the stored ones of their series and year. Nothing is saved."""
    given = {(each.series, each.year) for each in statistics}

    def adjust(stored: InventoryInputs) -> InventoryInputs:
        others = [each for each in stored.statistics if (each.series, each.year) not in given]
        options = overrides.over(stored.options)
        return replace(stored, library=library, statistics=(*others, *statistics), options=options)

    with open_database() as database, database.reading() as db:
        stored = (row.entry.factor() for row in list_own_factors(db))
        library = library.extended_with(each for each in stored if each not in library.factors)
        kept = find_plan(db, plan_name) if plan_name else plan_in_use(db)
        plan = kept.plan if kept else named_plan(plan_name or "", library)
        if kept:
            tell_concerns(plan, library)
        other_years = {year for _, year in given}
        inputs = list(
            StoredInputs(db, plan).reviewed(years, adjust=adjust, other_years=other_years)
        )
        for year in years:
            progress = filing_progress(db, None, year=year)
            if not progress.counted:
                tell(f"The database has no approved declaration for {year}.")
            if progress.waiting:
                tell(f"Waiting for approval, and not counted, in {year}: {progress.waiting}.")
    return inputs


def stored_sites(
    inventories: Sequence[Inventory], plan: Plan
) -> Iterator[tuple[Inventory, Snapshot, Mapping[str, str]]]:
    with open_database() as database, database.reading() as db:
        live = LiveYears(db)
        for each in inventories:
            own = live.grounds(each.year)
            yield each, replace(own.snapshot, plan=plan), own.operators
