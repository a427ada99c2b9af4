"""A chapter from snapshots, with no database."""

from collections import defaultdict
from datetime import UTC, datetime

from app.domain.inventory.chapter.chapter import Chapter, Issued
from app.domain.inventory.chapter.recalculations import FrozenYear, told_recalculations
from app.domain.inventory.chapter.telling import told_year
from app.domain.inventory.disclosure.public import review_disclosure
from app.formats.chapter.document import chapter_document
from app.formats.documents.blocks import Bullets, Callout, Chart, Table
from app.language.wording import ENGLISH

FROZEN_AT = datetime(2021, 2, 1, tzinfo=UTC)


def version(snapshot):
    """Each site is an operator of its own."""
    inventory = snapshot.compile()
    operators = {row.facility_id: row.facility_id for row in snapshot.balances}
    disclosure = review_disclosure(inventory, snapshot, operators=operators)
    return FrozenYear(inventory, snapshot, operators, told_year(inventory, snapshot, disclosure))


def chapter_of(*snapshots, previous=(), **fields):
    def issued(name, own):
        years = range(own[0].year, own[-1].year + 1)
        return Issued(name=name, reference="S1 abc", frozen_at=FROZEN_AT, years=years)

    versions, revised = {each.year: version(each) for each in snapshots}, defaultdict(list)
    for earlier in previous:
        for nfr, each in told_recalculations(version(earlier), versions[earlier.year]).items():
            revised[nfr].append(each)
    return Chapter(
        submission=issued("March", snapshots),
        previous=issued("February", previous) if previous else None,
        years=[each.told for each in versions.values()],
        recalculations=dict(revised),
        **fields,
    )


class Read:
    """A chapter's words, with ordinary spaces."""

    def __init__(self, chapter, wording=ENGLISH):
        self.document = chapter_document(chapter, wording)
        self.tables = {
            each.caption: [[_plain(cell) for cell in row] for row in each.rows]
            for each in self.document.blocks
            if isinstance(each, Table)
        }
        self.text = _plain(" ".join(x for each in self.document.blocks for x in _texts(each)))


def _texts(block):
    match block:
        case Table():
            return [block.caption, *block.headers, *(x for r in block.rows for x in r), block.note]
        case Chart():
            return [block.alt_text, *(cell for row in block.figure.rows for cell in row)]
        case Bullets() | Callout():
            return block.lines
    return [getattr(block, "text", "")]


def _plain(text):
    return " ".join(text.split())
