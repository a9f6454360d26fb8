"""No secret shows in any output, log or stored file, even with --verbose and a server that echoes it."""

import base64

import pytest

from product import preload
from sandbox import Response
from sandbox.tokens import SCIM_SCOPE

COMMANDS = [["doctor"], ["show", "alice"], ["plan", "alice"], ["apply", "alice"], ["verify", "alice"],
            ["work", "--now"], ["status"], ["status", "alice"], ["report"]]


def echo(status):
    def answer(request):
        header = request.headers["authorization"]
        if status == 302:
            return Response(302, headers={"Location": f"/login?as={header.split()[1]}"})
        return Response.error(status, f"Not with {header}")
    return answer


@pytest.fixture(params=["token", "password"])
def secretive(request, make_sandbox, make_product):
    """A site and a product whose `secrets` are all that it knows, in each spelling that it sends."""
    sandbox = make_sandbox("v2-scim" if request.param == "token" else "legacy")
    product = make_product(sandbox, retries=0, proxy=sandbox.url.replace("//", "//gate:proxy-password@"))
    if request.param == "token":
        scim = sandbox.site.add_token("scim", scope=SCIM_SCOPE).value
        product.set("site main", scim_token_file=product.secret("scim.token", scim))
        product.secrets |= {part for token in (scim, sandbox.token) for part in token.split(".")[1:]}
    else:
        product.set("site main", token_file=None, user=sandbox.user,
                    password_file=product.secret("password", sandbox.password))
        product.secrets.add(base64.b64encode(f"{sandbox.user}:{sandbox.password}".encode()).decode())
    product.secrets.add("proxy-password")
    return sandbox, product


@pytest.mark.parametrize("method, status", [("none", 0), (".*", 401), (".*", 302), ("PATCH|PUT|POST", 400),
                                            ("DELETE", 500)])
def test_no_secret_is_shown_or_stored(secretive, method, status):
    """Product.run checks the output."""
    sandbox, product = secretive
    sandbox.before(method, "", echo(status))
    logged = preload("echo_log")
    said = "".join(product.run("--verbose", *command, env=logged).output for command in COMMANDS)
    assert "jfrog-offboard[" in said, "nothing was logged"
    assert "/api/" in said and (not status or str(status) in said)
    stored = b"".join(path.read_bytes() for path in product.state_dir.rglob("*") if path.is_file())
    assert b"alice" in stored
    assert [secret for secret in product.secrets if secret.encode() in stored] == []
