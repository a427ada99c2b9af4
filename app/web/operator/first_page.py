"""What must I do, by when, and am I within my limits? The answers at the head of "My sites"."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from app.domain.declarations.compliance import Compliance, SiteVerdict
from app.domain.declarations.workflow import State
from app.domain.messages import Day, Listing, Message, msg, plural
from app.records.declarations.agenda import SiteAgenda, SiteYear
from app.records.tables.facilities import Facility


@dataclass(frozen=True, slots=True)
class SiteTask:
    facility: Facility
    each: SiteYear

    @property
    def urgency(self) -> tuple[bool, bool, date]:
        """What is overdue, then what the authority waits for, then by deadline."""
        each = self.each
        is_awaited = self._is_returned or bool(each.question_count)
        due = each.deadline if each.is_overdue else each.due_on
        return not each.is_overdue, not is_awaited, due or date.max

    @property
    def _is_returned(self) -> bool:
        return self.each.declaration is not None and self.each.declaration.state is State.RETURNED

    @property
    def sentence(self) -> Message:
        each, site, year = self.each, self.facility.name, self.each.year
        if not each.is_open:
            return plural(
                "Answer the authority's question on the {year} declaration of {site}.",
                "Answer the authority's {count} questions on the {year} declaration of {site}.",
                each.question_count,
                site=site,
                year=year,
            )
        if self._is_returned:
            todo = msg("Correct and sign the {year} declaration of {site}", site=site, year=year)
        elif each.is_owed:
            todo = msg("File the {year} declaration of {site}", site=site, year=year)
        else:
            todo = msg("Finish and sign the {year} draft of {site}", site=site, year=year)
        if each.is_overdue and each.deadline:
            return msg("{task} now: it was due on {day}.", task=todo, day=Day(each.deadline))
        if each.due_on:
            return msg("{task} by {day}.", task=todo, day=Day(each.due_on))
        return msg("{task}.", task=todo)


def tasks_of(sites: Sequence[SiteAgenda]) -> list[SiteTask]:
    """The most urgent first."""
    tasks = (SiteTask(x.facility, each) for x in sites for each in x.years if each.needs_work)
    return sorted(tasks, key=lambda task: task.urgency)


def work_sentences(sites: Sequence[SiteAgenda], tasks: Sequence[SiteTask]) -> list[Message]:
    """The first is the thing to do."""
    if not tasks:
        said = [msg("Nothing is asked of you now.")]
        if any(site.years and site.years[0].is_optional for site in sites):
            said.append(msg("A site that was above a threshold must still file."))
        return said
    first, *rest = tasks
    if len(rest) <= 1:
        return [task.sentence for task in tasks]
    said = [
        first.sentence,
        plural(
            "{count} other declaration needs work.",
            "{count} other declarations need work.",
            len(rest),
        ),
    ]
    if overdue := sum(task.each.is_overdue for task in rest):
        said.append(plural("{count} of them is overdue.", "{count} of them are overdue.", overdue))
    if day := min(filter(None, (task.each.due_on for task in rest)), default=None):
        said.append(msg("Their next deadline is {day}.", day=Day(day)))
    return said


def site_sentence(site: SiteAgenda, verdict: SiteVerdict | None) -> Message:
    if verdict is None or site.last_filed is None:
        return msg("There is no verdict on limits until a declaration is submitted or approved.")
    return verdict.compliance.sentence(site=site.facility.name, year=site.last_filed.year)


def limits_sentence(sites: Sequence[SiteAgenda], verdicts: Mapping[str, SiteVerdict]) -> Message:
    if len(sites) == 1 or not verdicts:
        return site_sentence(sites[0], verdicts.get(sites[0].facility.id))
    counts = Counter(each.compliance for each in verdicts.values())
    counts[Compliance.NO_VERDICT] += len(sites) - len(verdicts)
    parts = tuple(_counted(each, counts[each]) for each in Compliance if counts[each])
    said = msg("In their latest year submitted or approved, {verdicts}.", verdicts=Listing(parts))
    if len(parts) == 1:
        said = msg("In their latest year submitted or approved, all {verdict}.", verdict=parts[0])
    # This sentence names no year, and a year that was signed over a limit may have been returned.
    if later := sum(map(_has_later_draft, sites)):
        return plural(
            "{sentence} That omits the newer draft or returned declaration of {count} site.",
            "{sentence} That omits the newer drafts or returned declarations of {count} sites.",
            later,
            sentence=said,
        )
    return said


def _has_later_draft(site: SiteAgenda) -> bool:
    filed = site.last_filed
    return filed is not None and any(x.declaration and x.year > filed.year for x in site.years)


def _counted(compliance: Compliance, count: int) -> Message:
    return {
        Compliance.OVER: plural(
            "{count} site was over a limit", "{count} sites were over a limit", count
        ),
        Compliance.UNDECIDED: plural(
            "{count} site could not be judged", "{count} sites could not be judged", count
        ),
        Compliance.IN_QUESTION: plural(
            "{count} site met limits on figures in question",
            "{count} sites met limits on figures in question",
            count,
        ),
        Compliance.WITHIN_IN_PART: plural(
            "{count} site was within the limits that were judged",
            "{count} sites were within the limits that were judged",
            count,
        ),
        Compliance.WITHIN: plural(
            "{count} site was within its limits", "{count} sites were within their limits", count
        ),
        Compliance.NO_VERDICT: plural(
            "{count} site had no verdict", "{count} sites had no verdict", count
        ),
    }[compliance]
