"""Serve a simulated JFrog until interrupted, and print how to reach it as shell assignments."""

import argparse
import signal

from . import PROFILES, Sandbox, add_company, add_crowd


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m sandbox", description=__doc__)
    parser.add_argument("--profile", choices=PROFILES, default="v2-scim", help="the kind of site")
    parser.add_argument("--port", type=int, default=0, help="default: any free port on loopback")
    parser.add_argument("--latency", type=float, default=0, metavar="SECONDS", help="added to each answer")
    parser.add_argument("--users", type=int, default=0, help="add this many users, named user000000 and on")
    parser.add_argument("--faults", type=float, default=0, metavar="SHARE", help="of answers that go wrong")
    options = parser.parse_args()

    stop = {signal.SIGINT, signal.SIGTERM}
    signal.pthread_sigmask(signal.SIG_BLOCK, stop)
    sandbox = Sandbox(options.profile, port=options.port, latency=options.latency)
    add_company(sandbox.site)
    add_crowd(sandbox.site, options.users, options.users // 10, options.users // 100)
    sandbox.fail_at_random(options.faults, seed=0)
    with sandbox:
        print(f"JF_URL={sandbox.url}\nJF_ACCESS_TOKEN={sandbox.token}", flush=True)
        signal.sigwait(stop)


if __name__ == "__main__":
    main()
