"""Mail, from the outbox to a real SMTP server."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date, timedelta

import pytest
from sqlalchemy import select, update

from app.domain.messages import Day, msg, verbatim
from app.language.catalogue import Language
from app.records.database import Database
from app.records.engines import SQLITE_FILE
from app.records.mail.delivery import send_due_mail
from app.records.mail.monitoring import OutboxCounts, count_outbox, retry_mail
from app.records.mail.notices import notify
from app.records.mail.outbox import mail_secret_link
from app.records.tables.accounts import Account
from app.records.tables.mail import Mail, Notice, OutboxPause
from tests.support.messages import said
from tests.support.smtp import link_in


@pytest.fixture
def environment(smtp):
    return smtp.environment | {"JOB_ROUND_S": 600}


def tell(database, *people, subject="Hello", body=None):
    with database.writing() as db:
        ids = [person.id for person in people]
        notify(db, ids, subject=verbatim(subject), body=body or verbatim("Text"), path="/sites")


def send_link(database, person, token, *, hours=1):
    with database.writing() as db:
        texts = {"subject": verbatim("Link"), "body": verbatim("Text")}
        expires_at = db.now + timedelta(hours=hours)
        return mail_secret_link(
            db,
            person.email,
            language=person.language,
            path=f"/x/{token}",
            expires_at=expires_at,
            **texts,
        )


def stored(database, table):
    with database.reading() as db:
        return db.scalars(select(table)).all()


def change(database, table, *conditions, **values):
    with database.writing() as db:
        db.execute(update(table).where(*conditions).values(values))


def test_mail_leaves_after_the_commit_once_and_in_the_readers_language(world, database, smtp):
    change(database, Account, Account.id == world.operator.id, language=Language.FRENCH)
    with database.transaction(writes=True) as db:
        notify(db, [world.admin.id], subject=verbatim("Undone"), body=verbatim(""), path="/")
        db.flush()
    tell(database, world.operator, body=msg("{day}", day=Day(date(2020, 2, 1))))

    assert (send_due_mail(database), send_due_mail(database)) == (1, 0)
    (letter,) = smtp.messages
    assert "1er février 2020" in letter.get_content()
    assert link_in(letter) == "http://127.0.0.1:8000/sites"


def test_the_wait_doubles_up_to_an_hour_while_the_server_is_down(world, database, smtp):
    smtp.stop()
    tell(database, world.operator, world.preparer)
    waits_min = []
    for _ in range(3):
        with database.writing() as db:
            retry_mail(db, world.admin)
        assert (send_due_mail(database), send_due_mail(database)) == (0, 0)
        waits_min.append((stored(database, OutboxPause)[0].until - db.now).seconds // 60)
    smtp.start()
    retry(database, world)

    assert waits_min == [20, 40, 60]
    assert send_due_mail(database) == 2
    assert (stored(database, OutboxPause), len(told_admin(database, world))) == ([], 1)


def retry(database, world):
    with database.writing() as db:
        retry_mail(db, world.admin)


def told_admin(database, world):
    return [said(x.body) for x in stored(database, Notice) if x.account_id == world.admin.id]


@pytest.mark.once
@pytest.mark.parametrize(
    "reply",
    [
        "550 5.4.5 Daily user sending limit exceeded",
        "554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException",
        "554 5.7.1 Relay access denied",
        "421 4.7.0 Try again later, closing connection",
        "454 Throttling failure: Maximum sending rate exceeded",
    ],
)
def test_a_refusal_of_the_sender_pauses_all_mail_and_gives_none_up(world, database, smtp, reply):
    smtp.on_message = lambda message: reply
    tell(database, world.operator, world.preparer, world.inspector)
    send_due_mail(database)
    tell(database, world.agency)
    send_due_mail(database)

    assert len(smtp.messages) == 1
    (notice,) = told_admin(database, world)
    assert reply in notice
    smtp.on_message = lambda message: None
    retry(database, world)
    assert send_due_mail(database) == 4


def test_one_mail_that_the_server_dislikes_does_not_keep_the_outbox_paused(world, database, smtp):
    smtp.replies = {world.operator.email: "550 5.7.1 Recipient refused by policy"}
    tell(database, world.operator)
    send_due_mail(database)
    send_link(database, world.preparer, "token")
    tell(database, world.inspector)

    assert send_due_mail(database) == 2
    retry(database, world)
    send_due_mail(database)
    assert stored(database, OutboxPause) == []
    assert [mail.attempts for mail in stored(database, Mail)] == [2]


@pytest.mark.once
def test_a_domain_with_a_sharp_s_is_not_another_domain(world, database, smtp):
    change(database, Account, Account.id == world.operator.id, email="werk@straße.example")
    tell(database, world.operator)
    send_due_mail(database)

    assert smtp.recipients == ["werk@xn--strae-oqa.example"]


def test_a_second_attempt_has_the_same_message_id(world, database, smtp):
    tell(database, world.operator)
    smtp.on_message = lambda message: "451 Try again later"
    send_due_mail(database)
    smtp.on_message = lambda message: None
    change(database, Mail, due_at=Mail.created_at)

    assert send_due_mail(database) == 1
    first, second = smtp.messages
    assert first["Message-ID"] == second["Message-ID"]


def test_a_bad_address_blocks_no_other_mail(world, database, smtp):
    smtp.replies = {world.operator.email: "550 No such user", world.preparer.email: "452 Full"}
    change(database, Account, Account.id == world.inspector.id, email="a@example.org, b@c")
    tell(database, world.operator, world.preparer, world.inspector)
    tell(database, world.admin)
    send_due_mail(database)

    assert smtp.recipients == [world.admin.email]
    assert "550 No such user" in {mail.last_error for mail in stored(database, Mail)}
    with database.reading() as db:
        assert count_outbox(db, world.admin) == OutboxCounts(waiting=0, failing=1, given_up=2)


@pytest.mark.once
def test_users_text_cannot_add_a_header(world, database, smtp):
    for line_break in ("\r\n", "\u2028", "=?utf-8?q?=0D=0A?="):
        text = f"Usine é{line_break}Bcc: other@example.org"
        change(database, Account, name=text)
        tell(database, world.operator, subject=text, body=verbatim(f"\r\n.\r\n{text}"))
    send_due_mail(database)

    assert smtp.recipients == [world.operator.email] * 3
    for letter in smtp.messages:
        assert "Bcc" not in letter
        assert letter["Subject"].endswith("Bcc: other@example.org")
        assert link_in(letter)


def test_workers_that_run_together_send_each_mail_once(world, database, settings, smtp):
    for number in range(12):
        tell(database, world.operator, subject=f"{number:02}")

    def work(_):
        with closing(Database(settings)) as own:
            return send_due_mail(own)

    with ThreadPoolExecutor(3) as pool:
        assert sum(pool.map(work, range(3))) == 12
    assert sorted(x["Subject"] for x in smtp.messages) == [f"{n:02}" for n in range(12)]


def test_the_claim_of_a_worker_that_died_lapses(world, database, smtp):
    tell(database, world.operator)
    now = stored(database, Mail)[0].created_at
    change(database, Mail, claimed_until=now + timedelta(minutes=5))
    assert send_due_mail(database) == 0

    change(database, Mail, claimed_until=now)
    assert send_due_mail(database) == 1


@pytest.mark.once
def test_others_can_write_while_the_server_is_being_talked_to(world, database, settings, smtp):
    def take_the_write_lock(message):
        with closing(sqlite3.connect(settings.data_dir / SQLITE_FILE, timeout=0)) as other:
            other.execute("BEGIN IMMEDIATE")

    smtp.on_message = take_the_write_lock
    tell(database, world.operator)

    assert send_due_mail(database) == 1


def test_a_secret_link_goes_first_and_is_gone_once_sent_replaced_or_expired(world, database, smtp):
    tell(database, world.admin)
    send_link(database, world.operator, "replaced")
    send_link(database, world.operator, "fresh")
    send_link(database, world.preparer, "expired", hours=0)
    send_due_mail(database)

    assert [link_in(each).rpartition("/")[2] for each in smtp.messages] == ["fresh", "sites"]
    assert stored(database, Mail) == []
    assert [notice.account_id for notice in stored(database, Notice)] == [world.admin.id]


@pytest.mark.once
def test_setting_up_smtp_later_sends_nothing_old(world, database, settings, smtp):
    with closing(Database(settings.model_copy(update={"smtp_host": None}))) as without:
        tell(without, world.operator)
        assert not send_link(without, world.operator, "token")

    assert send_due_mail(database) == 0
    assert (len(stored(database, Notice)), stored(database, Mail)) == (1, [])


@pytest.mark.once
def test_nothing_is_sent_in_clear_to_a_server_that_lacks_starttls(world, database, settings, smtp):
    tell(database, world.operator)
    with closing(Database(settings.model_copy(update={"smtp_security": "starttls"}))) as strict:
        assert send_due_mail(strict) == 0

    assert smtp.messages == []
    assert "STARTTLS" in stored(database, Mail)[0].last_error


@pytest.mark.once
@pytest.mark.parametrize("name", ["Ministère, DGPR", '"Ministère, DGPR"'])
def test_mail_waits_until_a_mistyped_sender_is_mended(world, database, smtp, name):
    def sent_from(sender):
        settings = database.settings.model_copy(update={"mail_from": sender})
        with closing(Database(settings)) as restarted:
            return send_due_mail(restarted)

    tell(database, world.operator)

    assert sent_from("Ministry") == 0
    assert "MAIL_FROM" in stored(database, OutboxPause)[0].reason
    retry(database, world)
    assert sent_from(f"{name} <ledger@example.org>") == 1
    (sender,) = smtp.messages[0]["From"].addresses
    assert (sender.display_name, sender.addr_spec) == ("Ministère, DGPR", "ledger@example.org")
