"""The language files that an admin adds. Each worker keeps them parsed, by their checksums."""

import hashlib
from collections.abc import Sequence

from sqlalchemy import select

from app.domain.errors import InputError
from app.domain.messages import Message, Number, msg
from app.language.catalogue import Language, find_language, set_added_files, texts_to_translate
from app.language.marks import writes_readable_numbers
from app.language.po_files import PoFault, PoFile, read_po
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import NotFoundError
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.own_texts import LanguageFile

LARGEST_FILE_MB = 4
_parsed: dict[str, PoFile] = {}


class FaultyFileError(InputError):
    def __init__(self, faults: Sequence[PoFault]) -> None:
        super().__init__(faults[0].message, field="file")
        self.faults = faults


def load_languages(db: Transaction) -> dict[Language, PoFile]:
    """Bring this worker in step with the database. With nothing new, it makes no query."""
    global _parsed
    files, kept = {}, {}
    for code, sha256 in db.language_checksums.items():
        language = Language(code)
        if (file := _parsed.get(sha256)) is None:
            stored = select(LanguageFile.content, LanguageFile.sha256).filter_by(language=language)
            if (row := db.execute(stored).first()) is None:
                continue
            file, sha256 = read_po(row.content), row.sha256
        files[language] = kept[sha256] = file
    _parsed = kept
    set_added_files(files)
    return files


def read_language(code: str, *, field: str) -> Language:
    if (language := find_language(code.strip())) is None:
        raise InputError(
            msg(
                "“{code}” is not a known language code. Use one such as de, ga or pt-BR.",
                code="".join(filter(str.isprintable, code[:40])),
            ),
            field=field,
        )
    if not writes_readable_numbers(language):
        raise InputError(
            msg(
                "The portal cannot read numbers as {code} writes them. "
                "Use the code of the language alone, or with another country.",
                code=language,
            ),
            field=field,
        )
    return language


def count_translated(file: PoFile) -> int:
    return sum(key in file.translations for key in texts_to_translate())


def add_language_file(db: Transaction, actor: Actor, content: bytes) -> tuple[Language, PoFile]:
    """It replaces any earlier file of the language that its header names."""
    require(actor, Permission.MANAGE_ACCOUNTS)
    if len(content) > LARGEST_FILE_MB * 10**6:
        raise _refused(msg("A language file has at most {most} MB.", most=Number(LARGEST_FILE_MB)))
    file = read_po(content)
    if file.faults:
        raise FaultyFileError(file.faults)
    if not file.headers.get("language"):
        problem = msg("The header names no language. Add a line such as “Language: de”.")
        raise FaultyFileError([PoFault(file.header_line, problem)])
    language = read_language(file.headers["language"], field="file")
    translated = count_translated(file)
    # A regional English or French needs no text to bring its numbers and dates.
    if not translated and (language.primary != language.shipped or language is language.shipped):
        raise _refused(
            msg("This file translates none of the portal’s texts. Start from the template.")
        )
    sha256 = hashlib.sha256(content).hexdigest()
    db.merge(LanguageFile(language=language, content=content, sha256=sha256, uploaded_at=db.now))
    db.flush()
    db.forget_installation()
    record(db, Event.LANGUAGE_ADDED, actor, language=language.value, texts=translated)
    return language, file


def remove_language_file(db: Transaction, actor: Actor, language: Language) -> None:
    """Accounts keep their choice, which applies again if the language comes back."""
    require(actor, Permission.MANAGE_ACCOUNTS)
    if (row := db.get(LanguageFile, language, with_for_update=True)) is None:
        raise NotFoundError
    db.delete(row)
    db.flush()
    db.forget_installation()
    record(db, Event.LANGUAGE_REMOVED, actor, language=language.value)


def _refused(problem: Message) -> InputError:
    return InputError(problem, field="file")
