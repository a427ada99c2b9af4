"""Read, change and sign a draft. Every change answers with the whole draft and its new ETag."""

from collections.abc import Sequence
from typing import Annotated

from fastapi import Response, UploadFile
from pydantic import AfterValidator, Field, StrictBool

from app.api.access import Call, Preparer, Signer
from app.api.routing import api_router, replies_with
from app.api.shapes.assessments import assessed_values
from app.api.shapes.base import Code, Sent, Text
from app.api.shapes.declarations import Attachment, Draft, Revision
from app.api.shapes.figures import SentBalance
from app.api.versions import WITH_ETAG, VersionRead, require_current, tag
from app.domain.declarations.assessment import for_same_cause
from app.domain.declarations.editing import Edit, Writer, fingerprint
from app.domain.declarations.scripted import obstacle_to_scripts
from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.records.declarations import attachments
from app.records.declarations.drafts import draft as drafts
from app.records.declarations.drafts.balances import MOST_BALANCES
from app.records.declarations.drafts.narrative import list_attachments
from app.records.declarations.drafts.whole_balances import Restated, restate_balances
from app.records.declarations.lookup import get_declaration
from app.records.declarations.signing import sign_declaration
from app.records.errors import ConflictError
from app.records.policy import Permission
from app.records.review.amendments import awaits_own_figures
from app.records.tables.declarations import Declaration
from app.serving.downloads import ANY_FILE, download
from app.serving.refusals import refused

router = api_router("/declarations/{declaration_id:int}/draft", tag="Filing")


def _certified(is_certified: bool) -> bool:
    if not is_certified:
        raise refused(msg("Send true, to certify that the declaration is complete and true."))
    return is_certified


class SentBalances(Sent):
    balances: list[SentBalance] = Field(max_length=MOST_BALANCES)
    discard_worksheets: StrictBool = Field(default=False, examples=[False])
    """Allows a balance that has worksheets to be removed."""


class SentReasons(Sent):
    reasons: dict[Code, Text | None] = Field(
        examples=[{"3f1c9a7be204-5d02c8e1a6b7": "A second line opened in March."}]
    )
    """By the `key` of each finding. `null` takes a reason back."""


class SentNilReturn(Sent):
    reason: Text


class SentSignature(Sent):
    certified: Annotated[StrictBool, AfterValidator(_certified)]
    """`true` certifies that the declaration is complete and true, to the best of your knowledge."""


@router.get("", summary="Read the draft, with its results and findings", responses=WITH_ETAG)
def read_draft(call: Preparer, declaration_id: int) -> Draft:
    """A declaration that is submitted or approved has no draft, and answers 409."""
    declaration = get_declaration(call.db, call.actor, declaration_id, Permission.PREPARE)
    if awaits_own_figures(call.db, declaration):
        raise ConflictError(
            msg(
                "The authority has entered figures for this year. To open the draft, choose "
                "“File the site's own figures” on the declaration's page in the portal."
            )
        )
    if not declaration.state.is_editable:
        raise ConflictError(msg("This declaration has been submitted. Read its latest revision."))
    return _draft(call, declaration)


@router.put("/balances", summary="Replace the balances", responses=WITH_ETAG)
def replace_balances(
    call: Preparer, declaration_id: int, read: VersionRead, sent: SentBalances
) -> Draft:
    """Wrong figures are saved too, and come back with their findings.

    A balance is known by `snap` and `installation`, and in printing by `ied_activity` too. One that
    the draft has keeps its place and its worksheets. Its flows and `emissions` are replaced, and
    any other key that you leave out keeps its value. Balances that you do not send are removed.
    """
    declaration = _open(call, declaration_id, read)
    given = [Restated(each.balance(), each.unstated()) for each in sent.balances]
    try:
        notes = restate_balances(
            call.db, call.actor, declaration, given, discard_worksheets=sent.discard_worksheets
        )
    except InputError as error:
        raise InputError(error.message, field="balances") from error
    return _draft(call, declaration, notes)


@router.patch("/reasons", summary="Give reasons for warnings", responses=WITH_ETAG)
def give_reasons(
    call: Preparer, declaration_id: int, read: VersionRead, sent: SentReasons
) -> Draft:
    """Other reasons stay. A reason lapses when the figures behind its warning change.

    It also answers the warnings with the same cause that have none yet.
    """
    declaration = _open(call, declaration_id, read)
    assessment = drafts.read_draft(call.db, declaration).assessment
    keys = {remark.key for remark in assessment.warnings}
    for key in sorted(sent.reasons.keys() - keys):
        problem = msg("The draft has no warning with this key. Read the draft again.")
        raise InputError(problem, field=f"reasons/{key}")
    given = {key: reason or None for key, reason in sent.reasons.items()}
    edit = Edit(
        base={key: fingerprint(entry) for key, entry in declaration.reasons.values.items()},
        mine=for_same_cause(assessment, declaration.reasons.values, given),
        writer=Writer(call.actor.name, f"api-{declaration.version}"),
    )
    drafts.save_reasons(call.db, call.actor, declaration, edit)
    return _draft(call, declaration)


@router.put("/nil-return", summary="Make it a nil return", responses=WITH_ETAG)
def make_nil_return(
    call: Preparer, declaration_id: int, read: VersionRead, sent: SentNilReturn
) -> Draft:
    """For a site with nothing to declare. The draft's balances are kept, but not filed."""
    declaration = _open(call, declaration_id, read)
    drafts.set_nil_return(call.db, call.actor, declaration_id, sent.reason)
    return _draft(call, declaration)


@router.delete("/nil-return", summary="Go back to a full declaration", responses=WITH_ETAG)
def undo_nil_return(call: Preparer, declaration_id: int, read: VersionRead) -> Draft:
    declaration = _open(call, declaration_id, read)
    drafts.set_nil_return(call.db, call.actor, declaration_id, None)
    return _draft(call, declaration)


@router.post("/attachments", summary="Attach a file", responses=WITH_ETAG)
def attach_file(call: Preparer, declaration_id: int, read: VersionRead, file: UploadFile) -> Draft:
    declaration = _open(call, declaration_id, read)
    content = file.file.read(attachments.LARGEST_ATTACHMENT_BYTES + 1)
    attachments.add_attachment(
        call.db, call.actor, declaration_id, name=file.filename or "", content=content
    )
    return _draft(call, declaration)


@router.get("/attachments/{attachment_id:int}", summary="Download a file", **replies_with(ANY_FILE))
def download_attachment(call: Preparer, declaration_id: int, attachment_id: int) -> Response:
    name, content = attachments.read_draft_attachment(
        call.db, call.actor, declaration_id, attachment_id
    )
    return download(content, name=name, ours=False)


@router.delete("/attachments/{attachment_id:int}", summary="Remove a file", responses=WITH_ETAG)
def remove_attachment(
    call: Preparer, declaration_id: int, attachment_id: int, read: VersionRead
) -> Draft:
    declaration = _open(call, declaration_id, read)
    attachments.remove_attachment(call.db, call.actor, declaration_id, attachment_id)
    return _draft(call, declaration)


@router.post("/signature", summary="Sign and submit the draft")
def sign_draft(
    call: Signer, declaration_id: int, read: VersionRead, _sent: SentSignature
) -> Revision:
    """For the site's operator. Sent again with the same `If-Match`, it gives the same revision."""
    declaration = get_declaration(
        call.db, call.actor, declaration_id, Permission.SIGN, to_change=True
    )
    # No draft has version 0, so a tag that is not one of ours is stale.
    version = int(read) if read.isdecimal() and len(read) < 10 else 0
    try:
        revision = sign_declaration(call.db, call.actor, declaration_id, version=version)
    except ConflictError:
        require_current(read, declaration.version)
        raise
    return Revision.of(revision, call.wording)


def _open(call: Call, declaration_id: int, read: str) -> Declaration:
    declaration = drafts.open_draft(call.db, call.actor, declaration_id)
    require_current(read, declaration.version)
    return declaration


def _draft(call: Call, declaration: Declaration, notes: Sequence[Message] = ()) -> Draft:
    call.db.flush()
    assessment = drafts.read_draft(call.db, declaration).assessment
    files = list_attachments(call.db, declaration)
    obstacle = obstacle_to_scripts(assessment)
    tag(call, declaration.version)
    return Draft(
        declaration_id=declaration.id,
        state=declaration.state,
        version=declaration.version,
        saved_at=declaration.saved_at,
        obstacle=call.wording.text(obstacle) if obstacle else None,
        attachments=[Attachment.model_validate(each) for each in files],
        notes=[call.wording.text(note) for note in notes],
        **assessed_values(
            assessment, call.wording, facility_id=declaration.facility_id, year=declaration.year
        ),
    )
