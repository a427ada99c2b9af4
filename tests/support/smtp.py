"""A real SMTP server on loopback, which a test can stop and start."""

import socket
import time
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller

_PATIENCE_S = 20


class Mailbox:
    """`replies` maps an address to what the server says instead of taking its mail."""

    def __init__(self):
        self.messages, self.recipients, self.replies = [], [], {}
        self.on_message = lambda message: None
        self._controller = None
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]

    @property
    def environment(self):
        """For the `environment` fixture."""
        return {"SMTP_HOST": "127.0.0.1", "SMTP_PORT": self.port, "SMTP_SECURITY": "none"}

    def start(self, **options):
        self._controller = Controller(
            self, "127.0.0.1", self.port, server_hostname="localhost", ready_timeout=30, **options
        )
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    def to(self, person):
        return [message for message in self.messages if message["To"] == person.email]

    def wait_for(self, person, subject):
        """The first mail with these words in its subject, once a background job has sent it."""
        give_up_at = time.monotonic() + _PATIENCE_S
        while not (found := [each for each in self.to(person) if subject in each["Subject"]]):
            assert time.monotonic() < give_up_at, [each["Subject"] for each in self.to(person)]
            time.sleep(0.02)
        return found[0]

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if address not in self.replies:
            envelope.rcpt_tos.append(address)
        return self.replies.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        message = message_from_bytes(envelope.content, policy=policy.default)
        self.recipients += envelope.rcpt_tos
        self.messages.append(message)
        return self.on_message(message) or "250 OK"


def link_in(message):
    return next(word for word in message.get_content().split() if word.startswith("http"))


@pytest.fixture
def smtp():
    """Point the portal at it with an `environment` fixture that returns `smtp.environment`."""
    mailbox = Mailbox()
    mailbox.start()
    yield mailbox
    mailbox.stop()
