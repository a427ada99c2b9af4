"""TLS and signing in, against a real SMTP server with a certificate of its own."""

import ssl
from contextlib import closing
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

import pytest
from aiosmtpd.smtp import AuthResult
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from pydantic import SecretStr

from app.domain.messages import verbatim
from app.records.database import Database
from app.records.mail.delivery import send_due_mail
from app.records.mail.monitoring import retry_mail, unsent_mail
from app.records.mail.notices import notify

# The server's library warns of its own old attribute, and cannot see that a connection is TLS.
pytestmark = [
    pytest.mark.once,
    pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH"),
]


@pytest.fixture
def environment(smtp):
    return smtp.environment | {"SMTP_USER": "ledger"}


@pytest.fixture
def certificate(tmp_path):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name, pem = x509.Name.from_rfc4514_string("CN=loopback"), serialization.Encoding.PEM
    loopback = x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))])
    signed = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now, now + timedelta(days=1))
        .add_extension(loopback, critical=False)
        .sign(key, hashes.SHA256())
    )
    private = key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    path = tmp_path / "loopback.pem"
    path.write_bytes(signed.public_bytes(pem) + private)
    return path


def check_password(server, session, envelope, mechanism, given):
    return AuthResult(success=(given.login, given.password) == (b"ledger", b"right"), handled=False)


@pytest.mark.parametrize(
    ("security", "option"), [("starttls", "tls_context"), ("tls", "ssl_context")]
)
def test_mail_needs_a_trusted_certificate_and_the_right_password(
    *, world, database, smtp, certificate, monkeypatch, security, option
):
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(certificate)
    smtp.stop()
    sign_in = {"authenticator": check_password, "auth_required": True, "auth_require_tls": False}
    smtp.start(**sign_in, **{option: context})
    with database.writing() as db:
        notify(db, [world.operator.id], subject=verbatim("A"), body=verbatim("B"), path="/")

    def errors_with(password):
        changed = {"smtp_security": security, "smtp_password": SecretStr(password)}
        with closing(Database(database.settings.model_copy(update=changed))) as secured:
            send_due_mail(secured)
        with database.writing() as db:
            retry_mail(db, world.admin)
            return [mail.last_error for mail in db.execute(unsent_mail(db, world.admin))]

    assert "CERTIFICATE_VERIFY_FAILED" in errors_with("right")[0]
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert errors_with("wrong")[0].startswith("535")
    assert errors_with("right") == []
    assert smtp.recipients == [world.operator.email]
