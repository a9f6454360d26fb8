"""What the engine's tests assert again and again, always against the simulated site's own state."""

from typing import Any

from product import Product, Result
from sandbox import Sandbox

SUCCESSES = {"offboarded", "locked-down", "no-account"}
# One for each way of speaking about users.
DIALECTS = ["v2-scim", "v1", "legacy"]


def success_on(sandbox: Sandbox) -> str:
    return "offboarded" if sandbox.quirks.can_disable else "locked-down"


def kinds(entries: list[dict[str, Any]]) -> set[str]:
    return {entry["kind"] for entry in entries}


def notes(line: dict[str, Any]) -> str:
    return "\n".join(line["notes"])


def set_quirks(sandbox: Sandbox, quirks: dict[str, Any]) -> None:
    for name, value in quirks.items():
        setattr(sandbox.quirks, name, value)


def describe(value: Any) -> str:
    """A test id for a dictionary of quirks."""
    return ",".join(f"{key}={item}" for key, item in value.items()) if isinstance(value, dict) else str(value)


def offboards(product: Product, sandbox: Sandbox, subject: str = "alice", login: str = "") -> dict[str, Any]:
    """`apply` succeeds, nothing of the login is left, and nobody else has changed. Returns the result."""
    login = login or subject.lower()
    others, email = sandbox.snapshot(without=[login]), sandbox.site.users[login].email
    assert sandbox.access_left(login)
    line = product.json("apply", "--", subject, expect=0).one
    assert sandbox.access_left(login) == {}
    assert sandbox.snapshot(without=[login]) == others
    assert sandbox.site.users[login].email == email
    assert (line["subject"], line["username"]) == (subject, login)
    assert (line["outcome"], line["remaining"]) == (success_on(sandbox), [])
    return line


def fails(product: Product, sandbox: Sandbox, name: str = "alice") -> Result:
    """`apply` claims no success, and nobody else has changed."""
    others = sandbox.snapshot(without=[name])
    result = product.json("apply", name)
    assert result.code in (1, 2, 75), result
    assert not SUCCESSES & set(result.outcomes.values()), result
    assert sandbox.snapshot(without=[name]) == others
    return result


def leaves(product: Product, sandbox: Sandbox, *left: str) -> dict[str, Any]:
    """Offboarding alice removes all but these kinds of access, and owns up to them."""
    line = fails(product, sandbox).one
    assert set(sandbox.access_left("alice")) == set(left)
    assert kinds(line["remaining"]) >= set(left), line
    return line


def changes_nothing(product: Product, sandbox: Sandbox, *arguments: Any, expect: int,
                    **options: Any) -> Result:
    """The command ends as expected without sending a single write."""
    writes = len(sandbox.writes())
    result = product.run(*arguments, expect=expect, **options)
    assert sandbox.writes()[writes:] == []
    return result
