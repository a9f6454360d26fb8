"""Ready-made populations. Each gives people only the kinds of access that the site has an API for."""

import random

from .state import LEGACY_ROLE_FLAGS, ROLE_FLAGS, Site
from .tokens import INSTANCE

_YEAR = 365 * 86400
_RIGHTS = ("ANNOTATE", "DELETE", "MANAGE", "READ", "WRITE")


def _role_flags(site: Site) -> tuple[str, ...]:
    return ROLE_FLAGS if site.quirks.v2_users else LEGACY_ROLE_FLAGS if site.quirks.legacy else ()


def _resource_types(site: Site) -> tuple[str, ...]:
    return ("artifact", "build", "release_bundle", *(("destination",) if site.quirks.v2_permissions else ()))


def add_leaver(site: Site, name: str, email: str = "") -> None:
    """An account with every kind of access. Its email is NAME@example.com unless given."""
    quirks, name = site.quirks, name.lower()
    user = site.add_user(name, email or (name if "@" in name else f"{name}@example.com"),
                         ["developers", "readers"], api_key=quirks.legacy, password="Old-password-1",
                         last_logged_in="2020-01-06T09:30:00.000+02:00")
    user.flags.update(dict.fromkeys(_role_flags(site)[:1], True))
    site.add_token(name, description="laptop", reference=True)
    site.add_token(name, _YEAR, refreshable=True, subject=f"jfrt@{INSTANCE}/users/{name}", legacy=True)
    if quirks.iam:
        site.iam_roles[name] = f"arn:aws:iam::123456789012:role/developer-{len(site.users)}"
    if quirks.projects:
        site.add_member("payments", name, ["Developer", "Release Manager"])
    if quirks.has_permissions:
        site.grant("libs-release", name, ["READ", "WRITE"])
        site.grant("libs-release", name, ["READ"], resource="build")


def add_company(site: Site) -> None:
    """alice, bob and carol, each with every kind of access, and all that could be mistaken for alice.

    The account ci-deploy shares her email, so alice@example.com names two accounts.
    """
    site.add_group("readers", description="Everyone", auto_join=True)
    site.add_group("developers", description="Write to development repositories")
    site.add_group("platform-admins", description="Administrators", admin_privileges=True)
    for name in "alice", "bob", "carol", "alice2", "malice":
        add_leaver(site, name)
    add_leaver(site, "ci-deploy", "alice@example.com")
    site.add_token("", subject="acme/alice", scope="applied-permissions/groups:readers")
    site.add_token("_system_", subject=f"jfrt@{INSTANCE}/users/_system_", legacy=True)
    if site.quirks.projects:
        site.add_member("website", "bob", ["Project Admin"])
        site.projects["website"].groups["developers"] = ["Viewer"]
    if site.quirks.has_permissions:
        site.grant("libs-release", "readers", ["READ"], to="groups")
        site.grant("docker-dev", "developers", ["DELETE", "READ", "WRITE"], to="groups")
        site.grant("Any Remote", "bob", ["READ"])


def add_crowd(site: Site, users: int, permissions: int = 0, projects: int = 0) -> list[str]:
    """A large, regular site: each user has two groups, two tokens, a key, a grant and a project.

    Neighbours in the returned list share no permission or project, so a slice of it touches the most.
    """
    names = [f"user{number:06}" for number in range(users)]
    for number, name in enumerate(names):
        site.add_user(name, f"{name}@example.com", ["readers", f"team-{number % 100}"],
                      api_key=site.quirks.legacy)
        site.add_token(name)
        site.add_token(name, _YEAR)
        if permissions and site.quirks.has_permissions:
            site.grant(f"permission{number % permissions:05}", name, ["READ", "WRITE"])
        if projects and site.quirks.projects:
            site.add_member(f"project{number % projects:04}", name)
    return names


def _add_random_user(site: Site, dice: random.Random, name: str, groups: list[str]) -> None:
    quirks = site.quirks
    user = site.add_user(name, f"mail{len(site.users)}@example.com", dice.sample(groups, dice.randint(0, 3)),
                         api_key=quirks.legacy and dice.random() < 0.5, password="Old-password-1",
                         realm=dice.choice(["internal", "saml", "ldap"]))
    for flag in "admin", "internal_password_disabled", *_role_flags(site):
        user.flags[flag] = dice.random() < 0.2
    user.flags["profile_updatable"] = dice.random() < 0.8
    user.flags["disable_ui_access"] = not site.is_admin(user) and dice.random() < 0.2
    for _ in range(dice.randint(0, 3)):
        site.add_token(name, dice.choice([None, _YEAR]), legacy=dice.random() < 0.3,
                       reference=dice.random() < 0.3, refreshable=dice.random() < 0.3)
    if quirks.iam and dice.random() < 0.3:
        site.iam_roles[name] = f"arn:aws:iam::123456789012:role/role-{len(site.users)}"
    for project in dice.sample(["api", "ops", "web"], dice.randint(0, 2)) if quirks.projects else []:
        site.add_member(project, name, sorted(dice.sample(["Developer", "Viewer", "Project Admin"], 2)))
    for _ in range(dice.randint(0, 3) if quirks.has_permissions else 0):
        rights = sorted(dice.sample(_RIGHTS, dice.randint(1, 3)))
        site.grant(dice.choice(["libs", "Any Remote", "docker & helm", "npm"]), name, rights,
                   resource=dice.choice(_resource_types(site)))


def add_random(site: Site, seed: int, users: int = 8) -> list[str]:
    """A small, irregular site with confusable names, the same for the same seed. Returns the logins."""
    dice = random.Random(seed)
    groups = ["readers", "Release Team", "test - ldap", "ops", "owners"]
    for group in groups:
        site.add_group(group, description=f"The {group}", admin_privileges=group == "owners",
                       auto_join=group == "readers")
    if site.quirks.has_permissions:
        site.grant("libs", "readers", to="groups")
    forms = ["{}", "{}2", "m{}", "{}.x", "{}@example.com", "{}+ci", "{} b"]
    names = dice.sample([form.format(stem) for stem in ("al", "bo", "cy", "di") for form in forms], users)
    for name in names:
        _add_random_user(site, dice, name, groups)
    return names
