"""An HR system and an operator around one installation, for the tests of the ledger and of policy."""

import json
import time
from typing import Any

from product import Product, Result
from sandbox import Sandbox

HOUR, DAY = 3600, 86400
PEOPLE = ("alice", "bob", "carol", "alice2", "malice", "ci-deploy")


def moment(seconds_from_now: float) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(time.time() + seconds_from_now))


def event(action: str, user: str, **fields: Any) -> str:
    return json.dumps({"action": action, "user": user, **fields}) + "\n"


class Staff:
    """Options are those of Product.run; commands must exit 0 unless `expect` says otherwise."""

    def __init__(self, product: Product, sandbox: Sandbox) -> None:
        self.product, self.sandbox = product, sandbox
        self._before = {name: sandbox.access_of(name) for name in PEOPLE}
        product.set("source hr", format="csv")

    def run(self, *arguments: Any, expect: int = 0, **options: Any) -> Result:
        return self.product.json(*arguments, expect=expect, **options)

    def send(self, *events: str, **options: Any) -> Result:
        return self.run("hook", stdin="".join(events), **options)

    def roster(self, *rows: str, header: str = "login,status,end date", **options: Any) -> Result:
        return self.run("hook", "--source", "hr", stdin="\n".join([header, *rows]) + "\n", **options)

    def jobs(self, **options: Any) -> dict[str, str]:
        """What `status` lists, by subject: the state, or for a held job the kind of hold."""
        return {line["subject"]: line["hold"] or line["state"] for line in self.run("status", **options).lines
                if line["type"] == "job"}

    def gone(self) -> set[str]:
        """Who has no access left. Everyone else must have all that they started with."""
        gone = {name for name in PEOPLE if not self.sandbox.access_left(name)}
        for name in set(PEOPLE) - gone:
            assert self.sandbox.access_of(name) == self._before[name], name
        return gone

    def let_back_in(self, name: str) -> None:
        """As an administrator or single sign-on would."""
        user = self.sandbox.site.users[name]
        user.status = "enabled"
        user.groups.add("developers")
        self._before[name] = self.sandbox.access_of(name)
