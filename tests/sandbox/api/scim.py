"""SCIM, which takes only the forms that JFrog's documentation shows."""

import re
from typing import Any

from ..messages import SCIM_JSON, Refusal, Response
from ..router import Api, Call
from ..state import User
from . import accounts

api = Api("/access/api/v1/scim/v2", lambda quirks: quirks.scim, "scim")
_MESSAGES = "urn:ietf:params:scim:api:messages:2.0:"


def _answer(value: Any) -> Response:
    return Response.of(value, 200, f"{SCIM_JSON}; charset=UTF-8")


def _is_known(call: Call, user: User) -> bool:
    return call.quirks.scim_foreign_user_status is None or user.realm == "scim"


def _find(call: Call, name: str) -> User:
    user = accounts.find_user(call, name)
    if not _is_known(call, user):
        raise Refusal(call.quirks.scim_foreign_user_status or 404, f"User '{name}' is not managed by SCIM")
    return user


def _shown(user: User) -> dict[str, Any]:
    return {"id": user.name, "userName": user.name, "active": user.status != "disabled",
            "emails": [{"primary": True, "value": user.email}] if user.email else [],
            "groups": [{"value": group} for group in sorted(user.groups)],
            "schemas": ["urn:ietf:params:scim:schemas:core:2.0:User"], "meta": {"resourceType": "User"}}


def _set_active(call: Call, user: User, active: Any) -> Response:
    if not isinstance(active, bool):
        raise Refusal(400, "'active' must be true or false")
    accounts.set_status(call, user, "enabled" if active else "disabled")
    return _answer(_shown(user))


@api.route("GET", "/ServiceProviderConfigs", needs="scim")
def configuration(call: Call) -> Response:
    return _answer({"patch": {"supported": True}, "bulk": {"supported": False}, "etag": {"supported": False},
                    "filter": {"supported": True, "maxResults": 200}})


@api.route("GET", "/Users", needs="scim")
def list_users(call: Call) -> Response:
    users = [user for user in call.site.users.values() if _is_known(call, user)]
    if "filter" in call.request.query:
        match = re.fullmatch(r'userName eq "(.*)"', call.request.query["filter"])
        if not match:
            raise Refusal(400, "Unsupported filter")
        users = [user for user in users if user.name == match[1].lower()]
    return _answer({"totalResults": len(users), "itemsPerPage": 20, "startIndex": 1,
                    "Resources": [_shown(user) for user in users[:20]],
                    "schemas": [_MESSAGES + "ListResponse"]})


@api.route("GET", "/Users/{}", needs="scim")
def get_user(call: Call, name: str) -> Response:
    return _answer(_shown(_find(call, name)))


@api.route("PATCH", "/Users/{}", needs="scim")
def patch_user(call: Call, name: str) -> Response:
    user = _find(call, name)
    match call.request.json(SCIM_JSON):
        case {"schemas": [schema], "Operations": [{"op": "Replace", "path": "active", "value": active}]} if (
                schema == _MESSAGES + "PatchOp"):
            return _set_active(call, user, active)
    raise Refusal(400, "Unsupported patch operation")


@api.route("PUT", "/Users/{}", needs="scim")
def put_user(call: Call, name: str) -> Response:
    return _set_active(call, _find(call, name), call.request.json(SCIM_JSON).get("active"))


@api.route("DELETE", "/Users/{}", needs="scim")
def delete_user(call: Call, name: str) -> Response:
    accounts.delete_user(call, _find(call, name).name)
    return Response(204)
