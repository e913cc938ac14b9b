"""Plays ferry.ans through `anselme serve`, with nothing but Python's standard library.

    python3 client.py                 # uses the `anselme` on the PATH
    python3 client.py npx anselme     # or any other way to start it
"""

import json
import subprocess
import sys
from pathlib import Path


class AnselmeError(Exception):
    pass


class Anselme:
    """A server in a child process: one JSON-RPC message a line, each way."""

    def __init__(self, command, root):
        self.process = subprocess.Popen(
            [*command, "serve", "--root", str(root)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="utf-8",
        )
        self.last_id = 0
        self.responses = {}
        # What the server may send, by method. A handler is given the named parameters.
        self.handlers = {}

    def request(self, method, **params):
        """Returns the result, and runs the handlers while it waits. They may make requests too."""
        self.last_id += 1
        id = self.last_id
        self._send(id=id, method=method, params=params)
        while id not in self.responses:
            line = self.process.stdout.readline()
            if not line:
                raise AnselmeError("The server has stopped.")
            message = json.loads(line)
            if "method" in message:
                self._handle(message)
            else:
                # It may be for the request that a handler has interrupted.
                self.responses[message["id"] or id] = message
        response = self.responses.pop(id)
        if "error" in response:
            raise AnselmeError(response["error"]["message"])
        return response["result"]

    def close(self):
        self.process.stdin.close()
        self.process.wait()

    def _handle(self, message):
        handler = self.handlers[message["method"]]
        if "id" not in message:
            return handler(message["params"])
        try:
            self._send(id=message["id"], result=handler(message["params"]))
        except Exception as error:
            self._send(id=message["id"], error={"code": 0, "message": str(error)})

    def _send(self, **message):
        self.process.stdin.write(json.dumps({"jsonrpc": "2.0", **message}) + "\n")
        self.process.stdin.flush()


def show(line):
    speaker = line["parts"][0]["tags"].get("speaker") if line["parts"] else None
    return f"{speaker}: {line['text']}" if speaker else line["text"]


def ask(options):
    for number, option in enumerate(options, 1):
        print(f"{number}. {show(option)}{' (unavailable)' if option['disabled'] else ''}")
    allowed = [str(number) for number, option in enumerate(options, 1) if not option["disabled"]]
    while True:
        answer = input("> ").strip()
        if answer in allowed:
            return int(answer)


def play(anselme, session):
    while anselme.request("session.status", session=session)["active"]:
        event = anselme.request("session.step", session=session)
        if event["type"] == "text":
            for line in event["lines"]:
                print(show(line))
        elif event["type"] == "choice":
            anselme.request("session.choose", session=session, option=ask(event["options"]))
        elif event["type"] == "error":
            raise AnselmeError("{file}:{line}:{column}: {message}".format(**event))


def main():
    purse = {"coins": 5}

    def pay(amount):
        purse["coins"] -= amount

    functions = {"coins": lambda: purse["coins"], "pay": pay}
    try:
        anselme = Anselme(sys.argv[1:] or ["anselme"], Path(__file__).parent)
    except FileNotFoundError as error:
        sys.exit(f"Cannot start {error.filename}. Give the command that runs Anselme as arguments.")
    anselme.handlers["session.call"] = lambda call: functions[call["name"]](*call["args"])
    try:
        declared = {"coins": "()", "pay": "(amount::is number)"}
        anselme.request("session.create", session="game", file="ferry.ans", functions=declared)
        play(anselme, "game")
        print(f"The game's purse holds {purse['coins']} coins.")
    except AnselmeError as error:
        sys.exit(str(error))
    except (EOFError, KeyboardInterrupt):
        print()
    finally:
        anselme.close()


if __name__ == "__main__":
    main()
