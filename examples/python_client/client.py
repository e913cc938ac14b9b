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
        self.functions = {}

    def request(self, method, *params):
        """Returns the list of results, and runs the story's calls while it waits."""
        self.last_id += 1
        self._send(id=self.last_id, method=method, params=params)
        for line in self.process.stdout:
            message = json.loads(line)
            if message.get("method") == "call":
                self._answer(message)
            elif "error" in message:
                raise AnselmeError(message["error"]["message"])
            else:
                return message["result"]
        raise AnselmeError("The server has stopped.")

    def define(self, name, parameters, function):
        """Lets stories call a Python function."""
        self.functions[name] = function
        self.request("define_rpc", "main", name, parameters, name)

    def close(self):
        self.process.stdin.close()
        self.process.wait()

    def _answer(self, call):
        name, *arguments = call["params"]
        try:
            self._send(id=call["id"], result=[self.functions[name](*arguments)])
        except Exception as error:
            self._send(id=call["id"], error={"code": 0, "message": str(error)})

    def _send(self, **message):
        self.process.stdin.write(json.dumps({"jsonrpc": "2.0", **message}) + "\n")
        self.process.stdin.flush()


def show(parts):
    # Tags are an object, but a list when there are none or none has a key.
    tags = parts[0]["tags"] if parts else []
    text = "".join(part["text"] for part in parts)
    return f"{tags['speaker']}: {text}" if isinstance(tags, dict) and "speaker" in tags else text


def ask(options):
    for number, option in enumerate(options, 1):
        print(f"{number}. {show(option)}")
    while True:
        answer = input("> ").strip()
        if answer.isdecimal() and 1 <= int(answer) <= len(options):
            return int(answer)


def play(anselme, path):
    # On a branch, a conversation changes nothing until it has come to its end.
    [branch] = anselme.request("branch", "main")
    anselme.request("run_file", branch, path)
    while anselme.request("active", branch)[0]:
        kind, *data = anselme.request("step", branch)
        if kind == "text":
            for line in data[0]:
                print(show(line))
        elif kind == "choice":
            anselme.request("choose", branch, ask(data[0]))
        elif kind == "return":
            anselme.request("merge", branch)
        elif kind == "error":
            raise AnselmeError(data[0])
    anselme.request("remove", branch)


def main():
    purse = {"coins": 5}

    def pay(amount):
        purse["coins"] -= amount

    try:
        anselme = Anselme(sys.argv[1:] or ["anselme"], Path(__file__).parent)
    except FileNotFoundError as error:
        sys.exit(f"Cannot start {error.filename}. Give the command that runs Anselme as arguments.")
    try:
        anselme.request("load_stdlib", "main")
        anselme.define("coins", "()", lambda: purse["coins"])
        anselme.define("pay", "(amount::is number)", pay)
        play(anselme, "ferry.ans")
        print(f"The game's purse holds {purse['coins']} coins.")
    except AnselmeError as error:
        sys.exit(str(error))
    except (EOFError, KeyboardInterrupt):
        print()
    finally:
        anselme.close()


if __name__ == "__main__":
    main()
