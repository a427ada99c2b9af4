"""A reviewer downloads what the charts of the decision page draw."""

from tests.support.builders import balance
from tests.sweeps.who import REVIEWERS

MAY_REACH = {"download_review_charts": REVIEWERS}


def charts(story):
    story.add_site("charted")
    declaration_id = story.world.submitted(balance(I1=20_000, O6=4_000), site="charted")
    story.show("download_review_charts", declaration_id=declaration_id)


STEPS = {charts: None}
