"""Several runs of one measurement side by side, each of which is a record."""

from dataclasses import replace

from app.domain.messages import msg
from app.formats.tables.headers import HeaderMatcher
from app.formats.tables.headings import Heading
from app.formats.tables.layout import Layout

_ELSEWHERE = msg("It is read for another run.")


def run_by_run(layout: Layout) -> list[Layout]:
    """A header that names no run holds for all of them."""
    runs = {each.run.casefold(): each.run for each in layout.headings if each.column and each.run}

    def within(heading: Heading, key: str) -> Heading:
        is_read = heading.run.casefold() in ("", key)
        return heading if is_read else Heading(reason=_ELSEWHERE, run=heading.run)

    return [
        replace(layout, run=run, headings=[within(each, key) for each in layout.headings])
        for key, run in runs.items()
    ] or [layout]


def count_runs(cells: list[str], matcher: HeaderMatcher) -> int:
    """The cells that name a run and nothing else."""
    return sum(bool(run) and not rest for rest, run in map(matcher.split_run, cells))
