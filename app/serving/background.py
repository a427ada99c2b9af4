"""Work that no request asks for. Every worker runs each job, so each takes its own lock."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from app.records.campaigns.dashboard import store_progress
from app.records.campaigns.reminders import announce_campaigns, send_reminders
from app.records.database import Database
from app.records.mail.delivery import send_due_mail
from app.records.review.screening import refresh_stale_screenings

logger = logging.getLogger(__name__)

Job = Callable[[Database], object]
# Each job, and how many rounds pass between two of its runs.
JOBS: tuple[tuple[Job, int], ...] = (
    (announce_campaigns, 1),
    (send_reminders, 120),
    (send_due_mail, 1),
    (store_progress, 3),
    (refresh_stale_screenings, 12),
)


@contextmanager
def running_jobs(database: Database) -> Iterator[None]:
    stop = threading.Event()
    thread = threading.Thread(target=_run, args=(database, stop), name="jobs", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


def _run(database: Database, stop: threading.Event) -> None:
    round_number = 0
    while not stop.wait(database.settings.job_round_s):
        for job, period in JOBS:
            if round_number % period == 0:
                try:
                    job(database)
                except Exception:
                    logger.exception("a background job failed, and will run again")
        round_number += 1
