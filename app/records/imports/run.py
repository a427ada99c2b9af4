"""An import's rows are merged with what is stored, checked, and made ready to write."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from heapq import nlargest
from operator import attrgetter
from typing import NamedTuple

from app.domain.balance.balance import Balance, SiteBalance
from app.domain.balance.findings import Level
from app.domain.checks.batch import AT_ONCE, CheckedSiteYear, check_site_years
from app.domain.checks.codes import FINDING_TITLES
from app.domain.checks.context import CheckContext
from app.domain.checks.later_years import emissions_by_snap, far_apart
from app.domain.checks.run import RULES_VERSION, CheckedBalance, check_own_figures
from app.domain.declarations.assessment import assess
from app.domain.declarations.revision import Origin, RevisionContent
from app.domain.installation import Installation
from app.domain.messages import Listing, Message, Number, msg, plural
from app.records.database import Transaction
from app.records.declarations.revisions.writing import Row, screening_summary
from app.records.imports.batches import BATCH_SIZE, in_batches
from app.records.imports.merging import ImportFate, StoredYear, merge_year, without_twins
from app.records.imports.outcome import MOST_NAMED, DataError, ImportSubject, ImportTally, RowError
from app.records.imports.second_process import has_second_core, side_by_side
from app.records.imports.stored import (
    Rules,
    Sites,
    SiteYear,
    accepted_balances,
    later_emissions,
    lock_stored_years,
    merged_away,
)
from app.records.imports.writing import ReadyRevision, make_ready

FEWEST_FOR_TWO = 5_000
"""Declarations. With fewer, a second process would save under a second."""
# The first process also writes to the database, so it checks fewer of the sites.
_SECOND_SHARE_PCT = 60


class _Outcome(NamedTuple):
    order: tuple[int, int]
    ready: ReadyRevision | None
    errors: list[RowError]


class Run:
    """One import's rows, on their way to becoming revisions. After `merge` it reads nothing."""

    def __init__(
        self, db: Transaction, rows: Sequence[SiteBalance], *, source: str, sites: Sites
    ) -> None:
        self._rows, self._source, self._sites, self._now = rows, source, sites, db.now
        self._rules = Rules(db)
        self._accepted: list[SiteBalance] = []
        self._to_write: list[SiteBalance] = []
        self.stored: dict[SiteYear, StoredYear] = lock_stored_years(db, self._indexes)
        self.tally = ImportTally(ImportSubject.DECLARATIONS)
        self.errors: list[RowError] = []
        self._warned: dict[SiteYear, tuple[int, str]] = {}
        """The emissions in doubt, and the codes of the warnings."""
        self.count = 0
        """The declarations to write."""

    @cached_property
    def _indexes(self) -> dict[SiteYear, list[int]]:
        indexes = defaultdict(list)
        for index, row in enumerate(self._rows):
            indexes[row.facility_id, row.year].append(index)
        return indexes

    def merge(self, db: Transaction, *, replace: bool) -> None:
        tally, written, twins = self.tally, [], merged_away(db)
        this_year = db.today.year
        for key, in_file in self._indexes.items():
            (facility_id, year), indexes = key, in_file
            if year > this_year:
                problem = msg("The year {year} has not begun. Check it.", year=year)
                self.errors += [RowError(index, "year", problem) for index in indexes]
                continue
            if key in twins and not (indexes := self._without_twins(key, twins[key])):
                tally.kept += 1
                continue
            given = [self._rows[index].balance for index in indexes]
            fate, balances, notes = merge_year(given, self.stored.get(key), replace=replace)
            for note in notes:
                self._note(key, note)
            if balances is not given:
                # A row that will not be stored as it stands is refused for its errors all the same.
                context = CheckContext(year=year, thresholds=self._rules.thresholds(year))
                if errors := self._errors(check_own_figures(given, context), indexes):
                    self.errors += errors
                    continue
            if fate is ImportFate.KEEP:
                tally.kept += 1
            elif fate is ImportFate.UNCHANGED:
                tally.unchanged += 1
            else:
                tally.added += fate is ImportFate.ADD
                tally.changed += fate is ImportFate.CHANGE
                written.append(key)
                if not self._sites.runs_in(facility_id, year):
                    self._note(key, msg("The site was not in operation that year."))
                nace = self._sites.as_in(facility_id, year).nace
                if balances is given and all(self._rows[at].nace == nace for at in indexes):
                    self._to_write += [self._rows[at] for at in indexes]
                else:
                    self._to_write += [
                        SiteBalance(facility_id=facility_id, year=year, nace=nace, balance=each)
                        for each in balances
                    ]
        # It is large, and only a row with an error needs it again.
        del self._indexes
        self.count = len(written)
        if written:
            self._accepted = list(accepted_balances(db, written))
            self._note_breaks(db, written)

    def _note_breaks(self, db: Transaction, written: Sequence[SiteYear]) -> None:
        """The stored years are not checked again, so nothing else sets them beside these."""
        followed = {key: (year, later) for key, year, later in later_emissions(db, written)}
        balances = defaultdict(list)
        for row in self._to_write:
            if (key := (row.facility_id, row.year)) in followed:
                balances[key].append(row.balance)
        gaps_g = {}
        for key, (_, later) in followed.items():
            now = emissions_by_snap(balances[key])
            if pairs := far_apart(now, later, self._rules.thresholds(key[1])):
                gaps_g[key] = sum(max(pair) - min(pair) for pair in pairs)
        for key in nlargest(MOST_NAMED, gaps_g, key=gaps_g.__getitem__):
            note = msg(
                "Its emissions are far from those stored for {year}. Check the figures and their "
                "unit.",
                year=followed[key][0],
            )
            self._note(key, note)

    def _without_twins(self, key: SiteYear, twins: Sequence[Balance]) -> list[int]:
        indexes = self._indexes[key]
        left = without_twins(
            [self._rows[at].balance for at in indexes], self.stored.get(key), twins
        )
        if len(left) < len(indexes):
            note = msg("The figures that were set aside when two sites were merged were left out.")
            self._note(key, note)
        return [indexes[at] for at in left]

    def _note(self, key: SiteYear, note: Message) -> None:
        self.tally.notes.append(
            msg("Site {site}, {year}: {note}", site=key[0], year=key[1], note=note)
        )

    def note_warnings(self, key: SiteYear, summary: Row) -> None:
        if summary["finding_codes"]:
            self._warned[key] = summary["doubtful_g"], summary["finding_codes"]

    def conclude(self) -> None:
        """Once the revisions have been gone through."""
        if self.errors:
            raise DataError(self.errors)
        if warned := self._warned:
            self.tally.notes.append(
                plural(
                    "{number} declaration has warnings, which are stored with it.",
                    "{number} declarations have warnings, which are stored with them.",
                    count=len(warned),
                    number=Number(len(warned)),
                )
            )
        # Nobody reviews an import. No figure is given, as an admin may not read the stored ones.
        for key in nlargest(MOST_NAMED, warned, key=lambda each: warned[each][0]):
            titles = (FINDING_TITLES[code] for code in warned[key][1].split())
            labels = Listing(tuple(msg("“{name}”", name=each) for each in titles))
            self._note(key, msg("Its warnings: {findings}.", findings=labels))

    def revisions(self) -> Iterator[RevisionContent]:
        """It notes their errors and warnings on the way."""
        for each in self._checked(lambda _site: True):
            if each.declaration.has_errors:
                self.errors += self._errors_of(each)
            else:
                content = self._content(each)
                self.note_warnings(
                    (each.facility_id, each.year), screening_summary(content.assessment)
                )
                yield content

    def outcomes(
        self, installation: Installation, *, may_fork: bool
    ) -> AbstractContextManager[Iterator[_Outcome]]:
        """The same, ready to store. The caller notes the errors and warnings."""

        def of(is_wanted: Callable[[str], bool]) -> Iterator[_Outcome]:
            for some in in_batches(self._checked(is_wanted), AT_ONCE):
                contents = [None if x.declaration.has_errors else self._content(x) for x in some]
                for each, content in zip(some, contents, strict=True):
                    order = each.year, each.row_indexes[0]
                    if content:
                        yield _Outcome(order, make_ready(content, installation), [])
                    else:
                        yield _Outcome(order, None, self._errors_of(each))

        if not (may_fork and self.count >= FEWEST_FOR_TWO and has_second_core()):
            return nullcontext(of(lambda _site: True))
        sites = dict.fromkeys(row.facility_id for row in self._to_write)
        theirs = {x for at, x in enumerate(sites) if at % 100 < _SECOND_SHARE_PCT}
        return side_by_side(
            of(lambda site: site not in theirs),
            of(lambda site: site in theirs),
            order=attrgetter("order"),
            at_once=BATCH_SIZE * _SECOND_SHARE_PCT // 100,
        )

    def _checked(self, is_wanted: Callable[[str], bool]) -> Iterator[CheckedSiteYear]:
        if self.count:
            yield from check_site_years(
                self._to_write,
                accepted=self._accepted,
                thresholds_of=self._rules.thresholds,
                permits_of=self._rules.permits,
                visible_history=self._sites.visible_history,
                is_wanted=is_wanted,
            )

    def _content(self, checked: CheckedSiteYear) -> RevisionContent:
        facility_id, year = key = checked.facility_id, checked.year
        return RevisionContent(
            site=self._sites.as_in(facility_id, year),
            year=year,
            number=self.stored[key].latest_number + 1 if key in self.stored else 1,
            origin=Origin.IMPORTED,
            assessment=assess(checked.declaration, permits=self._rules.permits(facility_id, year)),
            rules_version=RULES_VERSION,
            signed_at=self._now,
            note=self._source,
        )

    def _errors_of(self, checked: CheckedSiteYear) -> list[RowError]:
        indexes = self._indexes[checked.facility_id, checked.year]
        return self._errors(checked.declaration.balances, indexes)

    def _errors(self, checked: Iterable[CheckedBalance], indexes: list[int]) -> list[RowError]:
        index_of = {id(self._rows[index].balance): index for index in indexes}
        found = []
        for each in checked:
            for finding in each.findings:
                if finding.level is not Level.ERROR:
                    continue
                if (index := index_of.get(id(each.balance))) is not None:
                    found.append(RowError(index, finding.field, finding.message, finding.code))
                    continue
                problem = msg(
                    "An earlier import of this site and year no longer passes the checks. "
                    "Add its corrected balance to the file. {finding}",
                    finding=finding.message,
                )
                found.append(RowError(indexes[0], "year", problem, finding.code))
        return found
