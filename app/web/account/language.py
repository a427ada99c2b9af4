"""Choose a language."""

from typing import Annotated

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel

from app.language.catalogue import Language, available_languages
from app.records.tables.accounts import Account
from app.web.access import Anyone
from app.web.cookies import LANGUAGE, set_cookie
from app.web.forms import one_of, reader
from app.web.navigation import local_path

router = APIRouter()
_YEAR_S = 365 * 24 * 3600


ChosenLanguage = Annotated[
    Language, reader(lambda code, _: Language(one_of(available_languages(), code)))
]


class LanguageForm(BaseModel):
    chosen: ChosenLanguage
    next: str = "/"


@router.post("/language")
def choose_language(visit: Anyone) -> Response:
    form = visit.read(LanguageForm)
    if visit.person:
        # Mail is written in the account's language.
        visit.db.get_one(Account, visit.person.id).language = form.chosen
    response = visit.redirect(local_path(form.next))
    remember_language(visit.request, response, form.chosen)
    return response


def remember_language(request: Request, response: Response, language: Language) -> None:
    set_cookie(request, response, LANGUAGE, language, max_age_s=_YEAR_S)
