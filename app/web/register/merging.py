"""Merge two sites that are the same plant."""

import re

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.facility import detail_labels
from app.domain.messages import msg
from app.records.merges.merging import merge_sites
from app.records.merges.proposal import propose_merge
from app.records.merges.twins import likely_twins
from app.web.access import RegisterKeeper
from app.web.forms import Text
from app.web.paging import PageNumber, page_of_list
from app.web.register.fields import Code
from app.web.visit import Visit

router = APIRouter(prefix="/register/merge")


class Pair(BaseModel):
    kept: Code = ""
    other: Code = ""


class MergeForm(Pair):
    reason: Text = ""
    seen: Text = ""


@router.get("")
def show_merge(visit: RegisterKeeper, page: PageNumber = 1) -> Response:
    return _merge_page(visit, visit.filters(Pair), page)


@router.post("")
def merge_two_sites(visit: RegisterKeeper) -> Response:
    pair = Pair()
    with visit.attempt():
        pair = visit.read(Pair)
        form = visit.read(MergeForm)
        standing = {
            int(match[1]): str(site)
            for name, site in visit.form.items()
            if (match := re.fullmatch(r"year-([0-9]{4})", name))
        }
        merge_sites(
            visit.db,
            visit.actor,
            kept_id=form.kept,
            other_id=form.other,
            standing=standing,
            reason=form.reason,
            seen=form.seen,
        )
        return visit.go_to(
            "show_site",
            msg("Site {other} is merged into this one.", other=form.other),
            facility_id=form.kept,
        )
    return _merge_page(visit, pair, 1)


def _merge_page(visit: Visit, pair: Pair, page: int) -> Response:
    if pair.kept and pair.other:
        with visit.attempt():
            proposal = propose_merge(visit.db, visit.actor, kept_id=pair.kept, other_id=pair.other)
            return visit.page(
                "register/merge.html",
                proposal=proposal,
                labels=detail_labels(visit.installation.profile),
            )
    twins = page_of_list(likely_twins(visit.db, visit.actor), page)
    return visit.page("register/twins.html", pair=pair, page=twins)
