"""Add a language from a file, replace it, and remove it."""

from collections.abc import Sequence

from fastapi import APIRouter, Response
from sqlalchemy import select

from app.domain.messages import Number, msg
from app.language.blank_files import file_to_translate
from app.language.catalogue import Language, find_language, shipped_file, texts_to_translate
from app.language.po_files import PoFault
from app.language.wording import Wording
from app.records import languages
from app.records.errors import NotFoundError
from app.records.tables.own_texts import LanguageFile
from app.serving.downloads import download
from app.web.access import Administrator
from app.web.visit import Visit

router = APIRouter(prefix="/admin/languages")
_MOST_FAULTS_SHOWN = 50


@router.get("")
def list_languages(visit: Administrator) -> Response:
    refusal = visit.refusal
    faults: Sequence[PoFault] = (
        refusal.faults if isinstance(refusal, languages.FaultyFileError) else ()
    )
    files = languages.load_languages(visit.db)
    stored = visit.db.scalars(select(LanguageFile).order_by(LanguageFile.language))
    return visit.page(
        "account/admin/languages.html",
        added=[
            (row, languages.count_translated(files[row.language]), Wording(row.language))
            for row in stored
            if row.language in files
        ],
        texts=len(texts_to_translate()),
        faults=faults[:_MOST_FAULTS_SHOWN],
        fault_count=len(faults),
    )


@router.get("/template")
def download_language_file(visit: Administrator, code: str = "") -> Response:
    with visit.attempt():
        if not code.strip():
            return download(file_to_translate(None), name="solvent-ledger.pot")
        language = languages.read_language(code, field="code")
        so_far = languages.load_languages(visit.db).get(language)
        if so_far is None and language.shipped is not Language.ENGLISH:
            so_far = shipped_file(language.shipped)
        return download(file_to_translate(language, so_far), name=f"{language}.po")
    return list_languages(visit)


@router.post("")
def upload_language_file(visit: Administrator) -> Response:
    with visit.attempt():
        language, file = languages.add_language_file(visit.db, visit.actor, visit.upload()[1])
        done = msg(
            "{language} is in use. Texts translated: {translated} of {texts}.",
            language=language.own_name,
            translated=Number(languages.count_translated(file)),
            texts=Number(len(texts_to_translate())),
        )
        return visit.go_to("list_languages", done)
    return list_languages(visit)


@router.get("/{code}/removal")
def show_language_removal(visit: Administrator, code: str) -> Response:
    return visit.page("account/admin/language_removal.html", language=_added(visit, code))


@router.post("/{code}/removal")
def remove_language(visit: Administrator, code: str) -> Response:
    language = _added(visit, code)
    languages.remove_language_file(visit.db, visit.actor, language)
    done = msg("The file for {language} is removed.", language=language.own_name)
    return visit.go_to("list_languages", done)


def _added(visit: Visit, code: str) -> Language:
    language = find_language(code)
    if language is None or visit.db.get(LanguageFile, language) is None:
        raise NotFoundError
    return language
