"""The rules for users and groups that hold whichever dialect is spoken."""

from typing import Any, Iterable

from ..messages import Refusal
from ..router import Call
from ..state import Group, User


def find_user(call: Call, name: str) -> User:
    if user := call.site.users.get(name.lower()):
        return user
    raise Refusal(404, f"User '{name}' not found")


def find_group(call: Call, name: str) -> Group:
    if group := call.site.groups.get(name):
        return group
    raise Refusal(404, f"Group '{name}' not found")


def names_in(body: dict[str, Any], key: str) -> list[str]:
    names = body.get(key) or []
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise Refusal(400, f"'{key}' must be a list of names")
    return names


def existing_groups(call: Call, names: Iterable[str]) -> set[str]:
    for name in names:
        if name not in call.site.groups:
            raise Refusal(400, f"Group '{name}' does not exist")
    return set(names)


def flags_in(body: dict[str, Any], known: Iterable[str]) -> dict[str, bool]:
    flags = {flag: body[flag] for flag in known if body.get(flag) is not None}
    if not all(isinstance(value, bool) for value in flags.values()):
        raise Refusal(400, "A flag must be true or false")
    return flags


def shown_status(call: Call, user: User) -> str:
    return "enabled" if user.status == "disabled" and call.quirks.status_hides_disabled else user.status


def without_gaps(call: Call, fields: dict[str, Any]) -> dict[str, Any]:
    """A user as this site shows one whose fields are partly empty."""
    if call.quirks.null_groups and not fields["groups"]:
        fields["groups"] = None
    if call.quirks.sparse_users:
        return {key: value for key, value in fields.items() if value not in (None, [])}
    return {key: value for key, value in fields.items() if key != "email" or value}


def keep_an_admin(call: Call, leaving: User) -> None:
    if leaving.flags["admin"] and not any(
            user.flags["admin"] and user is not leaving for user in call.site.users.values()):
        raise Refusal(400, "There must be at least one user configured with admin privileges")


def check_admin_rules(call: Call, user: User, flags: dict[str, bool], groups: set[str]) -> None:
    """Refuse flags that contradict the user's being an admin."""
    if call.site.in_admin_group(groups) and (flags.get("admin") is False or flags.get("disable_ui_access")):
        raise Refusal(400, "The user is associated with one or more groups with admin privileges. "
                           "Remove the user from these groups first")
    after = {**user.flags, **flags}
    if after["admin"] and after["disable_ui_access"]:
        raise Refusal(400, "UI access cannot be disabled for an admin")


def check_password_given(call: Call, user: User, body: dict[str, Any]) -> None:
    if body.get("internal_password_disabled") is False and not body.get("password") and (
            user.flags["internal_password_disabled"] or call.quirks.patch_needs_password):
        raise Refusal(400, "Cannot create a user with an internal password but without a password")


def begin_edit(call: Call, user: User) -> None:
    """The last check before a user changes."""
    if user.status == "disabled" and call.quirks.disabled_users_frozen:
        raise Refusal(400, f"User '{user.name}' is disabled and cannot be updated")
    if user.status == "disabled" and call.quirks.update_reenables:
        user.status = "enabled"


def check_can_leave(call: Call, groups: Iterable[str]) -> None:
    for name in groups:
        if call.quirks.ldap_groups_fixed and call.site.groups[name].realm == "ldap":
            raise Refusal(400, f"The members of '{name}' are managed by LDAP")


def set_status(call: Call, user: User, status: str) -> None:
    user.status = status
    if status == "disabled" and call.quirks.disable_revokes_identity_tokens:
        for token in call.site.tokens.of(user.name):
            if token.reference:
                call.site.tokens.remove(token)


def update_user(call: Call, user: User, body: dict[str, Any], flags: dict[str, bool], groups: set[str],
                on_status: str = "ignored") -> None:
    """Apply an update whole, or refuse it whole."""
    status = body.get("status") if on_status != "ignored" else None
    if status is not None and (on_status == "rejected" or status not in ("enabled", "disabled")):
        raise Refusal(400, "Unrecognized field or value: status")
    if flags.get("admin") is False:
        keep_an_admin(call, user)
    check_can_leave(call, user.groups - groups)
    if status != "enabled":
        begin_edit(call, user)
    user.flags.update(flags)
    user.groups = groups
    user.email = body.get("email", user.email)
    user.password = body.get("password") or user.password
    if status:
        set_status(call, user, status)


def delete_user(call: Call, name: str) -> None:
    user = find_user(call, name)
    keep_an_admin(call, user)
    call.site.delete_user(user.name)
