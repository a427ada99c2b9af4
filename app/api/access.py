"""The guards. A bearer token is the only way in: a cookie would let other sites make calls."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any

from fastapi import Depends, Request, Response
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from app.language.catalogue import Language, available_languages, best_match, nearest_available
from app.language.wording import Wording
from app.records.accounts.api_tokens import actor_for_token
from app.records.database import Transaction
from app.records.languages import load_languages
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.serving.routes import guards
from app.serving.transactions import RequestTransaction

_BEARER = HTTPBearer(
    scheme_name="token",
    description="A personal token, made in the portal on your account's page.",
    auto_error=False,
)
_ACCEPTED = re.compile(r"([a-z][a-z0-9-]*)\s*(?:;\s*q=([01](?:\.[0-9]{0,3})?))?")


class TokenNeededError(Exception):
    def __init__(self, *, was_offered: bool) -> None:
        self.was_offered = was_offered


@dataclass(frozen=True, kw_only=True)
class OpenCall:
    db: Transaction
    request: Request
    response: Response
    """Takes the reply's own headers."""

    def __post_init__(self) -> None:
        load_languages(self.db)

    @cached_property
    def wording(self) -> Wording:
        return replace(wording_for(self.request), time_zone=self.db.installation.time_zone)


@dataclass(frozen=True, kw_only=True)
class Call(OpenCall):
    actor: Actor


def wording_for(request: Request) -> Wording:
    """In the language that the call prefers, or else that of its account."""
    parts = request.headers.get("accept-language", "").lower().split(",")
    tags = filter(None, (_ACCEPTED.fullmatch(part.strip()) for part in parts))
    offered = available_languages()
    weights: dict[Language, float] = {}
    for tag in tags:
        if known := best_match(tag[1], offered):
            weights.setdefault(known, float(tag[2] or 1))
    person: Actor | None = getattr(request.state, "person", None)
    language = max(
        (each for each in weights if weights[each]),
        key=weights.__getitem__,
        default=nearest_available(person.language) if person else Language.ENGLISH,
    )
    return Wording(language, request.app.state.database.installation.time_zone)


@guards(None)
def _open_call(request: Request, response: Response, db: RequestTransaction) -> OpenCall:
    return OpenCall(db=db, request=request, response=response)


async def _token(offered: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)]) -> str:
    if offered is None:
        raise TokenNeededError(was_offered=False)
    return offered.credentials


def needs(permission: Permission) -> Any:
    @guards(permission)
    def call(
        request: Request,
        response: Response,
        token: Annotated[str, Depends(_token)],
        db: RequestTransaction,
    ) -> Call:
        request.state.person = actor = actor_for_token(db, token)
        if actor is None:
            raise TokenNeededError(was_offered=True)
        require(actor, permission)
        return Call(db=db, request=request, response=response, actor=actor)

    return Depends(call, scope="function")


Anyone = Annotated[OpenCall, Depends(_open_call, scope="function")]
TokenHolder = Annotated[Call, needs(Permission.USE_OWN_ACCOUNT)]
SiteReader = Annotated[Call, needs(Permission.SEE_SITE)]
DeclarationReader = Annotated[Call, needs(Permission.READ_DECLARATION)]
Preparer = Annotated[Call, needs(Permission.PREPARE)]
Signer = Annotated[Call, needs(Permission.SIGN)]
QueueReader = Annotated[Call, needs(Permission.READ_QUEUE)]
Inspector = Annotated[Call, needs(Permission.DECIDE)]
Compiler = Annotated[Call, needs(Permission.COMPILE)]
Publisher = Annotated[Call, needs(Permission.PUBLISH)]
