"""The authority's own text of each legal page, in each language: a draft, and what is published."""

import re
from collections.abc import Iterator, Sequence

from sqlalchemy import select

from app.domain.errors import InputError
from app.domain.installation import Authority
from app.domain.messages import Number, msg
from app.language.catalogue import Language, best_match
from app.language.wording import Wording
from app.records.audit.log import record
from app.records.database import Lock, Transaction
from app.records.errors import ConflictError, required_text
from app.records.legal.outlines import Gap, LegalPage
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.own_texts import LegalText

LONGEST_PAGE = 50_000
_MARKUP = re.compile(r"[\\`*_\[\]<>&|~]|^[#+=-]|(?<=\d)[.)](?= )")


class ChangedMeanwhileError(ConflictError):
    def __init__(self) -> None:
        super().__init__(
            msg(
                "Someone changed this page while you were editing it. Nothing was saved. "
                "Your text is below: save again to replace theirs."
            )
        )


def starting_text(page: LegalPage, wording: Wording, authority: Authority) -> str:
    """The outline as Markdown, with each gap in double brackets."""
    return "\n\n".join(_paragraphs(page, wording, authority)) + "\n"


def _paragraphs(page: LegalPage, wording: Wording, authority: Authority) -> Iterator[str]:
    for section in page.outline:
        yield f"## {_as_text(wording.text(section.heading))}"
        for each in section.paragraphs:
            if not isinstance(each, Gap):
                yield _as_text(wording.text(each))
            elif each.is_the_authority and authority.name and authority.contact:
                yield "\n".join(map(_as_text, (authority.name, *authority.contact)))
            else:
                yield f"[[{_as_text(wording.text(each.prompt))}]]"


def _as_text(text: str) -> str:
    """A translation or a name must not turn into a link or a heading."""
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.split()))


def find_text(db: Transaction, page: LegalPage, language: Language) -> LegalText | None:
    return db.get(LegalText, (page.value, language), populate_existing=True)


def published_text(
    db: Transaction, page: LegalPage, wanted: Sequence[Language]
) -> LegalText | None:
    """In the first wanted language that has one, or else in any."""
    query = select(LegalText).filter_by(page=page.value).where(LegalText.published.is_not(None))
    texts = {text.language: text for text in db.scalars(query.order_by(LegalText.language))}
    matches = (best_match(language, texts) for language in (*wanted, *texts))
    return next((texts[match] for match in matches if match), None)


def save_text(
    db: Transaction,
    actor: Actor,
    page: LegalPage,
    language: Language,
    *,
    markdown: str,
    version: int,
    publish: bool,
) -> None:
    text = _to_change(db, actor, page, language, version)
    required_text(markdown, msg("This is needed. Fill it in."), field="markdown")
    if len(markdown) > LONGEST_PAGE:
        longest = Number(LONGEST_PAGE, 0)
        problem = msg("Shorten this to {longest} characters or fewer.", longest=longest)
        raise InputError(problem, field="markdown")
    if publish:
        _require_no_gap(markdown)
        text.published, text.published_at = markdown, db.now
        record(db, Event.LEGAL_PAGE_CHANGED, actor, page=page, language=language, text=markdown)
    text.draft = None if markdown == text.published else markdown
    db.add(text)


def withdraw_text(
    db: Transaction, actor: Actor, page: LegalPage, language: Language, *, version: int
) -> None:
    """It stays as a draft."""
    text = _to_change(db, actor, page, language, version)
    if text.published is not None:
        text.draft, text.published, text.published_at = text.draft or text.published, None, None
        record(db, Event.LEGAL_PAGE_CHANGED, actor, page=page, language=language, text="")


def _to_change(
    db: Transaction, actor: Actor, page: LegalPage, language: Language, version: int
) -> LegalText:
    require(actor, Permission.MANAGE_ACCOUNTS)
    # A new text has no row to lock yet.
    db.hold(Lock.ACCOUNTS)
    text = find_text(db, page, language) or LegalText(page=page.value, language=language, version=0)
    if text.version != version:
        raise ChangedMeanwhileError
    text.version += 1
    return text


def _require_no_gap(markdown: str) -> None:
    for number, line in enumerate(markdown.split("\n"), 1):
        if "[[" in line:
            raise InputError(
                msg(
                    "Line {line} still has a gap: “{gap}”. Replace it with your own words, or "
                    "delete it. You can save a draft meanwhile.",
                    line=number,
                    gap=line.partition("[[")[2].partition("]]")[0][:200],
                ),
                field="markdown",
            )
