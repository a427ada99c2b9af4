"""Compare any two versions of a site's figures that a person may read."""

from dataclasses import dataclass, replace

from app.domain.declarations.assessment import Assessment
from app.domain.declarations.differences import (
    Differences,
    compare_assessments,
    compare_attachments,
)
from app.domain.declarations.revision import FiledAttachment
from app.domain.messages import Message, msg
from app.records.database import Transaction
from app.records.declarations.drafts.draft import read_draft
from app.records.declarations.drafts.narrative import draft_attachments
from app.records.declarations.lookup import (
    declarations_in_scope,
    get_declaration,
    get_revision,
    holds_on,
)
from app.records.errors import NotFoundError
from app.records.policy import Permission
from app.records.roles import Actor
from app.records.tables.declarations import Declaration


@dataclass(frozen=True, slots=True)
class Version:
    declaration: Declaration
    number: int | None
    """`None` for the draft."""

    @property
    def key(self) -> str:
        return f"{self.declaration.year}-{self.number or 'draft'}"

    @property
    def counts(self) -> bool:
        return self.number is not None and self.number == self.declaration.counted_number

    @property
    def label(self) -> Message:
        year = self.declaration.year
        if self.number is None:
            return msg("{year}, draft", year=year)
        return msg("{year}, revision {number}", year=year, number=self.number)


@dataclass(frozen=True, slots=True, kw_only=True)
class DeclarationComparison:
    declaration: Declaration
    versions: list[Version]
    """The newest first."""
    before: Version | None
    after: Version | None
    differences: Differences | None
    """`None` while there is nothing to compare with."""


def compare_versions(
    db: Transaction,
    actor: Actor,
    declaration_id: int,
    *,
    before: str | None = None,
    after: str | None = None,
) -> DeclarationComparison:
    """Each side is a `Version.key`. By default, the declaration's latest and the one before it."""
    declaration = get_declaration(db, actor, declaration_id, Permission.READ_DECLARATION)
    versions = _versions(db, actor, declaration)
    by_key = {each.key: each for each in versions}
    if any(key and key not in by_key for key in (before, after)):
        raise NotFoundError
    own = (each for each in versions if each.declaration.id == declaration.id)
    later = by_key[after] if after else next(own, None)
    earlier = by_key[before] if before else _preceding(versions, later)
    differences = None
    if earlier and later:
        (old, old_files), (new, new_files) = _read(db, earlier), _read(db, later)
        attachments = compare_attachments(old_files, new_files)
        differences = replace(compare_assessments(old, new), attachments=attachments)
    return DeclarationComparison(
        declaration=declaration,
        versions=versions,
        before=earlier,
        after=later,
        differences=differences,
    )


def _versions(db: Transaction, actor: Actor, declaration: Declaration) -> list[Version]:
    years = db.scalars(
        declarations_in_scope(db, actor, Permission.READ_DECLARATION)
        .where(Declaration.facility_id == declaration.facility_id)
        .order_by(Declaration.year.desc())
    )
    has_draft = declaration.state.is_editable and holds_on(
        db, actor, declaration, Permission.PREPARE
    )
    versions = []
    for each in years.all():
        if has_draft and each.id == declaration.id:
            versions.append(Version(each, None))
        versions += [Version(each, number) for number in range(each.latest_number, 0, -1)]
    return versions


def _preceding(versions: list[Version], later: Version | None) -> Version | None:
    """The revision before it, or else the one that counts for the latest earlier year."""
    older = versions[versions.index(later) + 1 :] if later else []
    if not later or not older:
        return None
    nearest = older[0]
    if nearest.declaration is later.declaration:
        return nearest
    return next((x for x in older if x.declaration is nearest.declaration and x.counts), nearest)


def _read(db: Transaction, version: Version) -> tuple[Assessment, tuple[FiledAttachment, ...]]:
    declaration = version.declaration
    if version.number is None:
        return read_draft(db, declaration).assessment, draft_attachments(db, declaration)
    content = get_revision(db, declaration, version.number).content
    return content.assessment, content.attachments
