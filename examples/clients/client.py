"""Drives `gdprove serve` from Python 3, with the standard library alone.

    python3 client.py                         # gdprove is on the PATH
    python3 client.py node dist/gdprove.js    # any other way to run it
"""

import itertools
import json
import subprocess
import sys


class Prover:
    def __init__(self, command):
        self.daemon = subprocess.Popen([*command, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.ids = itertools.count(1)
        self.replies = {}

    def send(self, method, **params):
        """Starts a request and returns its id. Several may run at once."""
        request = {"jsonrpc": "2.0", "id": next(self.ids), "method": method, "params": params}
        self.daemon.stdin.write(json.dumps(request).encode() + b"\n")
        self.daemon.stdin.flush()
        return request["id"]

    def result(self, request_id):
        """Waits for one reply, and keeps those that come before it."""
        while request_id not in self.replies:
            line = self.daemon.stdout.readline()
            if not line:
                raise RuntimeError("the daemon has ended")
            message = json.loads(line)
            if "id" not in message:
                continue  # A progress notification.
            if message["id"] is None:  # The daemon could not read a request, so it does not know which.
                raise RuntimeError(message["error"]["message"])
            self.replies[message["id"]] = message
        reply = self.replies.pop(request_id)
        if "error" in reply:
            raise RuntimeError(reply["error"]["message"])
        return reply["result"]

    def call(self, method, **params):
        return self.result(self.send(method, **params))

    def close(self):
        self.daemon.communicate()


if __name__ == "__main__":
    prover = Prover(sys.argv[1:] or ["gdprove"])

    problems = ["(p -> q) | (q -> p)", "p | ~p"]
    requests = [prover.send("prove", problem=problem, timeout=10) for problem in problems]
    for problem, request in zip(problems, requests):
        print(problem, ":", prover.result(request)["status"])

    theory = prover.call("theory/open", premises="0.7 -> rain, rain -> wet")["theory"]
    for goal in ["0.7 -> wet", "wet"]:
        print(goal, ":", prover.call("theory/ask", theory=theory, goal=goal)["status"])

    prover.close()
