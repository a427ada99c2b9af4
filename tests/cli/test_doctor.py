"""A wrong setting, right or file mode gets one line with its remedy."""

import sqlite3
import stat
from contextlib import closing

import pytest
from sqlalchemy import make_url

from app.records.database import Database
from app.records.engines import SQLITE_FILE
from app.records.schema import upgrade
from app.settings import Settings
from tests.support.command_line import solvent_ledger
from tests.support.providers import Provider, running


def configure(monkeypatch, **settings):
    for name, value in settings.items():
        monkeypatch.setenv(f"SOLVENT_LEDGER_{name}", str(value))


def faults():
    outcome = solvent_ledger("doctor")
    found = [line[6:] for line in outcome.stdout.splitlines() if line.startswith("FAULT")]
    assert outcome.exit_code == bool(found)
    return found


def test_a_sound_installation_has_no_fault_and_is_sent_no_mail(world, smtp, monkeypatch):
    with running(Provider()) as provider:
        configure(monkeypatch, **smtp.environment, MAIL_FROM="ledger@example.org")
        configure(monkeypatch, OIDC_ISSUER=provider.issuer, OIDC_CLIENT_ID="ledger")
        assert faults() == []
        assert "can sign people out" in solvent_ledger("doctor").stdout
    assert smtp.messages == []


@pytest.mark.once
def test_each_fault_is_named(world, settings, smtp, monkeypatch):
    smtp.stop()
    (settings.data_dir / "secret").touch()
    (settings.data_dir / "secret").chmod(0o644)
    configure(monkeypatch, **smtp.environment, SMTP_USER="ledger", SMPT_PORT=1, OIDC_CLIENT_ID="a")

    found = faults()

    expected = ("SMPT_PORT", "mode 0644", "refuse mail from", "half given", "fails", "half set")
    assert [words in line for words, line in zip(expected, found, strict=True)] == [True] * 6


@pytest.mark.once
def test_a_trusted_name_that_can_match_nothing_is_a_fault(world, monkeypatch):
    hosts = "a.example, ::2,*,https://b.example,c.example:8000,*.example"
    configure(monkeypatch, TRUSTED_HOSTS=hosts, TRUSTED_PROXIES="10.1.0.0/16, ::1,nginx,10.1.0.1/8")

    named = [line.split()[3] for line in faults()]

    assert named == ["https://b.example", "c.example:8000", "*.example", "nginx", "10.1.0.1/8"]


@pytest.mark.parametrize(
    ("name", "value", "remedy"),
    [
        ("DATABASE_URL", "mysql://user:hunter2@localhost/ledger", "only PostgreSQL and SQLite"),
        ("PUBLIC_URL", "https://example.org/solvents", "cannot be served under a path"),
        ("SECRET_FILE", "no-such-file", "SECRET_FILE names no-such-file, which cannot be read"),
        ("CLAMD", "localhost", "host:port"),
        ("SMTP_PORT", "587587", "65535"),
    ],
)
def test_a_wrong_setting_gets_one_line(monkeypatch, name, value, remedy):
    configure(monkeypatch, **{name: value})

    outcome = solvent_ledger("verify")

    (line,) = outcome.stderr.splitlines()
    assert (outcome.exit_code, remedy in line, "hunter2" in line) == (2, True, False)


def test_a_setting_is_read_from_the_file_that_is_named(tmp_path, monkeypatch):
    (tmp_path / "password").write_text(" two words\n")
    configure(monkeypatch, SMTP_PASSWORD_FILE=tmp_path / "password")

    assert Settings().smtp_password.get_secret_value() == " two words"
    configure(monkeypatch, SMTP_PASSWORD="another")
    assert "are both set" in solvent_ledger("verify").stderr


@pytest.mark.only_on("postgresql")
def test_a_missing_grant_gets_one_line(world, settings, postgres, monkeypatch):
    url = make_url(settings.database_url.get_secret_value())
    postgres.execute("CREATE ROLE visitor LOGIN")
    configure(monkeypatch, DATABASE_URL=url.set(username="visitor"))

    (line,) = solvent_ledger("accounts", "list").stderr.splitlines()

    assert "lacks a right: permission denied" in line
    postgres.execute(
        "GRANT SELECT ON ALL TABLES IN SCHEMA public TO visitor", database=url.database
    )
    assert "lacks rights on access_requests" in faults()[0]


@pytest.mark.only_on("postgresql")
@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_a_new_database_must_be_in_utf8(settings, postgres, monkeypatch, encoding):
    name = encoding.lower()
    postgres.execute(f"CREATE DATABASE {name} ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0")
    url = make_url(settings.database_url.get_secret_value())
    configure(monkeypatch, DATABASE_URL=url.set(database=name))

    outcome = solvent_ledger("accounts", "list")

    (line,) = outcome.stderr.splitlines()
    assert (outcome.exit_code, f"has the encoding {encoding}" in line) == (2, True)
    assert "There is no database" in faults()[0]


@pytest.mark.only_on("postgresql")
def test_a_database_in_use_in_another_encoding_opens_and_is_named(settings, postgres, monkeypatch):
    postgres.execute("CREATE DATABASE in_use ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0")
    url = make_url(settings.database_url.get_secret_value())
    configure(monkeypatch, DATABASE_URL=url.set(database="in_use"))
    with closing(Database(Settings())) as database, database.writing() as db:
        upgrade(db, "0001")

    assert solvent_ledger("accounts", "list").exit_code == 0
    assert "has the encoding LATIN1" in faults()[0]


@pytest.mark.only_on("sqlite")
def test_the_database_file_is_private_and_an_old_sqlite_is_refused(settings, tmp_path, monkeypatch):
    (settings.data_dir / SQLITE_FILE).chmod(0o644)
    for folder in (settings.data_dir, tmp_path / "new"):
        configure(monkeypatch, DATA_DIR=folder)
        solvent_ledger("accounts", "list")
        assert stat.S_IMODE((folder / SQLITE_FILE).stat().st_mode) == 0o600

    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 33, 0))
    assert "3.34 or later is needed" in solvent_ledger("accounts", "list").stderr
