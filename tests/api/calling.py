"""Call the API as a person of the test world."""

import secrets

from app.records.accounts.api_tokens import create_token


def token_for(database, actor):
    with database.writing() as db:
        return create_token(db, actor, name=secrets.token_hex(4), days=1)


class Caller:
    """It sends back the last ETag that it saw, unless `etag` says otherwise."""

    def __init__(self, client, token):
        self.client, self.token, self.etag = client, token, None

    def __call__(self, method, path, body=None, *, status=200, etag=..., headers=(), **options):
        etag = self.etag if etag is ... else etag
        own = {"Authorization": self.token and f"Bearer {self.token}", "If-Match": etag}
        sent = {name: value for name, value in own.items() if value} | dict(headers)
        self.reply = reply = self.client.request(
            method, f"/api/v1{path}", json=body, headers=sent, **options
        )
        assert reply.status_code == status, reply.text
        self.etag = reply.headers.get("etag", self.etag)
        if status >= 400:
            assert reply.headers["content-type"] == "application/problem+json"
            assert reply.json()["status"] == status
        return reply.json() if "json" in reply.headers["content-type"] else reply.content
