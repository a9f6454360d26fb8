"""What can go wrong with an answer, and the rules that say when."""

import enum
import re
from dataclasses import dataclass
from typing import Callable, Optional, Union

from .messages import Request, Response


class Fault(enum.Enum):
    THROTTLED = "429; nothing is done"
    UNAVAILABLE = "503 as a proxy's HTML; nothing is done"
    RESET = "the connection closes; nothing is done"
    STALLED = "no answer ever comes; nothing is done"
    TRUNCATED = "the work is done; the answer breaks off half way"
    LOST = "the work is done; the connection closes without an answer"
    IGNORED = "the answer is that of success; nothing is done"


# Those that a client can overcome by trying again.
TRANSIENT = (Fault.THROTTLED, Fault.UNAVAILABLE, Fault.TRUNCATED, Fault.STALLED, Fault.LOST)

Outcome = Union[Fault, Response]
Hook = Callable[[Request], object]


@dataclass
class Rule:
    """Calls a hook for matching requests. Method and path are regular expressions; the path is searched."""

    method: str
    path: str
    hook: Hook
    times: Optional[int] = None  # None: for ever
    skip: int = 0  # let this many matching requests pass first
    fired: int = 0

    def apply(self, request: Request) -> Optional[Outcome]:
        if self.fired == self.times or not matches(request, self.method, self.path):
            return None
        if self.skip:
            self.skip -= 1
            return None
        self.fired += 1
        outcome = self.hook(request)
        return outcome if isinstance(outcome, (Fault, Response)) else None


def matches(request: Request, method: str, path: str) -> bool:
    return bool(re.fullmatch(method, request.method) and re.search(path, request.path))


def first_outcome(rules: list[Rule], request: Request) -> Optional[Outcome]:
    for rule in rules:
        if outcome := rule.apply(request):
            return outcome
    return None
