"""Cursor paging, as Access v2 does it for users, groups and permissions."""

import bisect
from typing import Any, Callable, Iterable

from ..messages import Refusal, Response
from ..router import Call


def number_in(call: Call, key: str, default: int) -> int:
    text = call.request.query.get(key, str(default))
    if not text.isdecimal():
        raise Refusal(400, f"'{key}' must be a number")
    return int(text)


def page(call: Call, key: str, names: Iterable[str], entry: Callable[[str], Any],
         max_limit: int = 99_999) -> Response:
    quirks = call.quirks
    limit = number_in(call, "limit", 1000)
    if not 1 <= limit <= max_limit:
        raise Refusal(400, f"'limit' must be from 1 to {max_limit}")
    ordered = sorted(names)
    cursor = "" if quirks.cursor_ignored else call.request.query.get("cursor", "")
    start = (bisect.bisect_left if quirks.cursor_inclusive else bisect.bisect_right)(ordered, cursor)
    shown = ordered[start:start + min(limit, quirks.page_cap)]
    body: dict[str, Any] = {key: [entry(name) for name in shown]}
    if start + len(shown) < len(ordered) or quirks.cursor_end == "repeated":
        body["cursor"] = shown[-1] if shown else cursor
    elif quirks.cursor_end != "absent":
        body["cursor"] = None if quirks.cursor_end == "null" else ""
    return Response.of(body, quirks.read_status)
