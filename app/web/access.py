"""The guards. Every page takes one as its `visit` argument, or the application will not start."""

from typing import Annotated, Any

from fastapi import Depends, Request
from starlette.datastructures import FormData

from app.records.accounts.sign_ins import signed_in_actor
from app.records.database import Transaction
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.serving.routes import guards
from app.serving.transactions import SAFE_METHODS, RequestTransaction
from app.web import csrf
from app.web.cookies import SIGN_IN, read_cookie
from app.web.visit import OpenVisit, Reader, Visit

MOST_FORM_FIELDS = 50_000
LARGEST_FORM_FIELD_BYTES = 8 * 2**20


class SignInNeededError(Exception):
    pass


async def _posted_form(request: Request) -> FormData:
    """Read before the transaction opens, so that a slow upload holds no lock."""
    if request.method in SAFE_METHODS:
        return FormData()
    request.state.form = form = await request.form(
        max_files=20, max_fields=MOST_FORM_FIELDS, max_part_size=LARGEST_FORM_FIELD_BYTES
    )
    csrf.require_own_form(request, str(form.get(csrf.FIELD, "")))
    return form


_PostedForm = Annotated[FormData, Depends(_posted_form)]


def _person(request: Request, db: Transaction) -> Actor | None:
    token = read_cookie(request, SIGN_IN)
    request.state.person = person = signed_in_actor(db, token) if token else None
    return person


@guards(None)
def _open_visit(request: Request, form: _PostedForm, db: RequestTransaction) -> OpenVisit:
    return OpenVisit(request=request, form=form, db=db, person=_person(request, db))


@guards(None)
def _visit_without_database(request: Request, form: _PostedForm) -> Reader:
    return Reader(request=request, form=form)


def _needs(permission: Permission) -> Any:
    @guards(permission)
    def visit(request: Request, form: _PostedForm, db: RequestTransaction) -> Visit:
        actor = _person(request, db)
        if actor is None:
            raise SignInNeededError
        require(actor, permission)
        return Visit(request=request, form=form, db=db, person=actor, actor=actor)

    return Depends(visit, scope="function")


Anyone = Annotated[OpenVisit, Depends(_open_visit, scope="function")]
# For a page that waits on another server, and so must not hold a connection.
AnyoneUnconnected = Annotated[Reader, Depends(_visit_without_database)]
SignedIn = Annotated[Visit, _needs(Permission.USE_OWN_ACCOUNT)]
SiteReader = Annotated[Visit, _needs(Permission.SEE_SITE)]
DeclarationReader = Annotated[Visit, _needs(Permission.READ_DECLARATION)]
Preparer = Annotated[Visit, _needs(Permission.PREPARE)]
Signer = Annotated[Visit, _needs(Permission.SIGN)]
QueueReader = Annotated[Visit, _needs(Permission.READ_QUEUE)]
Inspector = Annotated[Visit, _needs(Permission.DECIDE)]
Compiler = Annotated[Visit, _needs(Permission.COMPILE)]
Publisher = Annotated[Visit, _needs(Permission.PUBLISH)]
ThresholdEditor = Annotated[Visit, _needs(Permission.EDIT_THRESHOLDS)]
SecondChecker = Annotated[Visit, _needs(Permission.CHECK_SECOND_LEVEL)]
Manager = Annotated[Visit, _needs(Permission.MANAGE_CAMPAIGNS)]
Extender = Annotated[Visit, _needs(Permission.EXTEND_DEADLINE)]
Follower = Annotated[Visit, _needs(Permission.FOLLOW_CAMPAIGN)]
Requester = Annotated[Visit, _needs(Permission.REQUEST_ACCESS)]
Importer = Annotated[Visit, _needs(Permission.IMPORT_REGISTER)]
RegisterKeeper = Annotated[Visit, _needs(Permission.EDIT_REGISTER)]
Administrator = Annotated[Visit, _needs(Permission.MANAGE_ACCOUNTS)]
