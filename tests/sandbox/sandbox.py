"""A site, served, with the controls and the questions that tests need."""

import copy
import random
import secrets
import ssl
from typing import Any, Iterable, Optional, Sequence

from . import api, oracle
from .faults import TRANSIENT, Fault, Hook, Outcome, Rule, first_outcome, matches
from .messages import Request, Response
from .quirks import PROFILES, Quirks
from .router import answer
from .server import Server
from .state import Site
from .tokens import ADMIN_SCOPE

__all__ = ["Sandbox", "api"]

ANY = ".*"
WRITES = "POST|PUT|PATCH|DELETE"


class Sandbox:
    """Starts with admin, anonymous, and the admin `offboarder`, who owns `token` and has `password`.

    Hooks run on the server's thread, and no other request is served meanwhile.
    """

    user = "offboarder"

    def __init__(self, profile: str = "v2-scim", *, port: int = 0, tls: Optional[ssl.SSLContext] = None,
                 latency: float = 0, reference_token: bool = False, **quirks: Any) -> None:
        self.profile = profile
        self.quirks = Quirks(**{**PROFILES[profile], **quirks})
        self.site = Site(self.quirks)
        self.log: list[Request] = []
        self.password = secrets.token_urlsafe(16)
        self.site.add_user("admin", "admin@example.com", admin=True)
        self.site.add_user("anonymous")
        self.site.add_user(self.user, "offboarder@example.com", admin=True, password=self.password,
                           api_key=self.quirks.legacy)
        self.token = self.site.add_token(self.user, 365 * 86400, scope=ADMIN_SCOPE,
                                         reference=reference_token).value
        self._before: list[Rule] = []
        self._after: list[Rule] = []
        self._crash: Optional[BaseException] = None
        self.server = Server(self._respond, port, tls, latency)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server.port}"

    def __enter__(self) -> "Sandbox":
        self.up()
        return self

    def __exit__(self, *exception: object) -> None:
        self.server.stop()
        if self._crash:
            raise self._crash

    def up(self) -> None:
        self.server.up()

    def down(self) -> None:
        """Drop every connection and refuse new ones, until up()."""
        self.server.down()

    def before(self, method: str, path: str, hook: Hook, times: Optional[int] = None, skip: int = 0) -> Rule:
        """Call hook(request) before matching requests are handled. It may return a Fault or a Response."""
        self._before.append(Rule(method, path, hook, times, skip))
        return self._before[-1]

    def after(self, method: str, path: str, hook: Hook, times: Optional[int] = None, skip: int = 0) -> Rule:
        """As before(), but once the work is done and the answer is made, though not yet sent."""
        self._after.append(Rule(method, path, hook, times, skip))
        return self._after[-1]

    def fail(self, method: str, path: str, outcome: Outcome | int, times: Optional[int] = None,
             skip: int = 0) -> Rule:
        """Answer matching requests with a Fault, a Response or an error status."""
        failure = Response.error(outcome) if isinstance(outcome, int) else outcome
        return self.before(method, path, lambda _: failure, times, skip)

    def fail_at_random(self, share: float, seed: int, faults: Sequence[Fault] = TRANSIENT) -> Rule:
        dice = random.Random(seed)
        return self.before(ANY, "", lambda _: dice.choice(faults) if dice.random() < share else None)

    def heal(self) -> None:
        """Forget every hook and fault."""
        self._before, self._after = [], []

    def requests(self, method: str = ANY, path: str = "") -> list[Request]:
        return [request for request in list(self.log) if matches(request, method, path)]

    def writes(self) -> list[Request]:
        return self.requests(WRITES)

    def access_of(self, name: str) -> oracle.Access:
        return oracle.access_of(self.site, name)

    def access_left(self, name: str) -> oracle.Access:
        """As access_of(), but a site that cannot disable accounts is forgiven a locked-down, enabled one."""
        access = self.access_of(name)
        if not self.quirks.can_disable and access.get("account") == ["enabled"]:
            del access["account"]
        return access

    def snapshot(self, without: Iterable[str] = (), credentials: bool = True) -> dict[str, Any]:
        return oracle.snapshot(self.site, without, credentials)

    def _respond(self, request: Request) -> tuple[Optional[Response], Optional[Fault]]:
        self.log.append(request)
        try:
            return self._handle(request)
        except Exception as crash:  # a fault of the simulation or of a hook, raised again when it stops
            self._crash = self._crash or crash
            return Response.error(500, "The sandbox failed"), None

    def _handle(self, request: Request) -> tuple[Optional[Response], Optional[Fault]]:
        response = None
        outcome = first_outcome(self._before, request)
        if outcome is Fault.IGNORED or (not outcome and self.quirks.ignore_writes and request.is_write):
            return answer(copy.deepcopy(self.site), request), None
        if outcome in (None, Fault.TRUNCATED, Fault.LOST):
            response = answer(self.site, request)
            outcome = first_outcome(self._after, request) or outcome
        if outcome is Fault.THROTTLED:
            return Response.error(429), None
        if outcome is Fault.UNAVAILABLE:
            return Response.error(503, shape="html"), None
        return (outcome, None) if isinstance(outcome, Response) else (response, outcome)
