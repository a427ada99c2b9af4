"""Choose a language."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.language.catalogue import Language
from app.records.accounts.tables import Account
from app.web.access import Anyone
from app.web.cookies import LANGUAGE, set_cookie
from app.web.redirects import local_path

router = APIRouter()
_YEAR_S = 365 * 24 * 3600


class LanguageForm(BaseModel):
    chosen: Language
    next: str = "/"


@router.post("/language")
def choose_language(visit: Anyone) -> Response:
    form = visit.read(LanguageForm)
    if visit.person:
        # Mail is written in the account's language.
        visit.db.get_one(Account, visit.person.id).language = form.chosen
    response = visit.redirect(local_path(form.next))
    set_cookie(visit.request, response, LANGUAGE, form.chosen, max_age_s=_YEAR_S)
    return response
