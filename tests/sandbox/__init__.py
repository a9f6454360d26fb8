"""A simulated JFrog Platform, built from JFrog's public documentation, clients and bug reports.

    with Sandbox("v2-scim", patch_status="rejected") as sandbox:
        add_company(sandbox.site)
        ...                                   # talk to sandbox.url with sandbox.token
        assert sandbox.access_left("alice") == {}

quirks.py lists what can be switched, state.py what a site holds, faults.py what can go wrong.
"""

from .builders import add_company, add_crowd, add_leaver, add_random
from .faults import Fault
from .messages import Request, Response
from .quirks import PROFILES, Quirks
from .sandbox import Sandbox
from .state import Site

__all__ = ["PROFILES", "Fault", "Quirks", "Request", "Response", "Sandbox", "Site",
           "add_company", "add_crowd", "add_leaver", "add_random"]
