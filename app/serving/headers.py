"""Headers that every reply carries, so that a browser runs nothing but our own files, and HEAD."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; font-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": CONTENT_SECURITY_POLICY,
    "Cross-Origin-Opener-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def is_from_elsewhere(request: Headers) -> bool:
    """Whether the browser says that another site made this request."""
    return request.get("sec-fetch-site") in ("cross-site", "same-site")


def with_security_headers(app: ASGIApp) -> ASGIApp:
    async def secured(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                # A static file with no fingerprint is checked on each use, so an upgrade shows.
                is_static = scope["path"].startswith("/static/")
                headers.setdefault("Cache-Control", "no-cache" if is_static else "no-store")
                if scope["app"].state.settings.uses_https:
                    headers["Strict-Transport-Security"] = "max-age=31536000"
            await send(message)

        await app(scope, receive, send_with_headers)

    return secured


def with_head_requests(app: ASGIApp) -> ASGIApp:
    """HEAD is answered as GET is, without the body (RFC 9110, 9.3.2)."""

    async def answered(scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "HEAD":
            return await app(scope, receive, send)

        async def send_without_body(message: Message) -> None:
            await send({**message, "body": b""} if "body" in message else message)

        return await app({**scope, "method": "GET"}, receive, send_without_body)

    return answered
