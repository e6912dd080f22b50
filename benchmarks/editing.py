"""What someone at the keyboard waits for, in wall-clock time, from the real server over standard input and output."""

import json
import queue
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks.measuring import at_most, published, sentence_file

Message = dict[str, Any]


class Editor:
    """A client that adds as little time of its own as it can."""

    def __init__(self, path: Path) -> None:
        self.uri = path.resolve().as_uri()
        self.version = self.requests = 0
        self.finished_version = -1
        self.inbox: queue.Queue[Message] = queue.Queue()
        command = [sys.executable, "-m", "cfgls", "serve"]
        self.server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        stream = self.server.stdout
        assert stream
        while header := stream.readline():
            while stream.readline().strip():
                pass
            self.inbox.put(json.loads(stream.read(int(header.split()[1]))))

    def send(self, method: str, params: object, **more: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        assert self.server.stdin
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def wait(self, is_awaited: Callable[[Message], bool]) -> Message:
        while True:
            message = self.inbox.get(timeout=120)
            if message.get("method") == "cfgls/status" and not message["params"]["running"]:
                self.finished_version = message["params"]["version"]
            if is_awaited(message):
                return message

    def ask(self, method: str, params: object) -> Any:
        self.requests += 1
        self.send(method, params, id=self.requests)
        return self.wait(lambda message: message.get("id") == self.requests)["result"]

    def ask_at(self, feature: str, line: int, column: int) -> float:
        began = time.perf_counter()
        where = {"textDocument": {"uri": self.uri}, "position": {"line": line, "character": column}}
        answer = self.ask(f"textDocument/{feature}", where)
        assert answer and answer.get("items", True), (feature, line, column)
        return time.perf_counter() - began

    def retype(self, line: int, text: str) -> None:
        self.version += 1
        whole = {"start": {"line": line, "character": 0}, "end": {"line": line + 1, "character": 0}}
        document = {"uri": self.uri, "version": self.version}
        self.send(
            "textDocument/didChange",
            {"textDocument": document, "contentChanges": [{"range": whole, "text": text + "\n"}]},
        )

    def wait_for_checks(self) -> None:
        self.wait(
            lambda m: (
                m.get("method") == "textDocument/publishDiagnostics" and m["params"].get("version") == self.version
            )
        )

    def wait_for_tests(self) -> None:
        if self.finished_version != self.version:
            self.wait(lambda _: self.finished_version == self.version)

    def megabytes(self) -> float:
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(self.server.pid)])) / 1024


@contextmanager
def editing(path: Path, lines: list[str]) -> Iterator[Editor]:
    editor = Editor(path)
    try:
        editor.ask("initialize", {"processId": None, "capabilities": {}})
        item = {"uri": editor.uri, "languageId": "cfg", "version": 0, "text": "\n".join(lines) + "\n"}
        editor.send("textDocument/didOpen", {"textDocument": item})
        editor.wait_for_tests()
        yield editor
    finally:
        editor.server.kill()
        editor.server.wait()


def on_large_grammar(grammar: Path, nltk_load: float) -> None:
    """A rule is retyped 20 times. In the second 10, requests follow each other until the tests are done."""
    lines = grammar.read_text("latin-1").splitlines()
    rules = [number for number, line in enumerate(lines) if "->" in line and not line.startswith("#")]
    tests = [f"#: accept {' '.join(words)}" for count, words in published(grammar) if count][:20]
    first_test = len(lines)
    lines += [*tests, f"#: sentences {sentence_file(grammar).name}"]
    waits: list[float] = []
    answers: dict[str, list[float]] = {"hover": [], "completion": []}
    with editing(grammar, lines) as editor:
        for edit in range(20):
            began = time.perf_counter()
            editor.retype(rules[5000], f'{lines[rules[5000]]} "w{edit}"')
            if edit < 10:
                editor.wait_for_checks()
                waits.append(time.perf_counter() - began)
            while edit >= 10 and editor.finished_version != editor.version:
                turn = editor.requests // 4
                rule, test = rules[turn * 997 % len(rules)], first_test + turn % len(tests)
                answers["hover"] += [editor.ask_at("hover", rule, 0), editor.ask_at("hover", test, 4)]
                last_space = lines[test].rindex(" ") + 1
                answers["completion"] += [
                    editor.ask_at("completion", rule, 2),
                    editor.ask_at("completion", test, last_space),
                ]
                time.sleep(0.05)
            editor.wait_for_tests()
    wait = statistics.median(waits)
    at_most("edit to diagnostics, of NLTK's load time", wait / nltk_load, 0.5, f"{wait:.2f} s, {nltk_load:.2f} s")
    for feature, times in answers.items():
        slow = statistics.quantiles(times, n=20)[-1]
        at_most(
            f"{feature} while busy, 95th percentile",
            slow / nltk_load,
            0.05,
            f"{slow * 1000:.0f} ms, {len(times)} requests",
        )


def _small_grammar() -> list[str]:
    """200 rules and 50 ambiguous tests of 8 to 11 words."""
    rules = [
        "S -> NP VP",
        "NP -> Det N",
        "NP -> NP PP",
        "VP -> V NP",
        "VP -> VP PP",
        "PP -> P NP",
        "N -> A N",
        "VP -> V",
    ]
    sizes = {"N": 92, "V": 40, "A": 40, "P": 10, "Det": 10}
    rules += [f"{name} -> '{name.lower()}{number}'" for name, size in sizes.items() for number in range(size)]
    more = ["", " p2 det3 n4"]
    return rules + [f"#: accept det0 n{n} v{n % 40} det1 n{n + 1} p1 det2 n{n + 2}{more[n % 2]}" for n in range(50)]


def on_small_grammar() -> None:
    lines = _small_grammar()
    waits, memory = [], []
    with editing(Path("unsaved.cfg"), lines) as editor:
        for edit in range(1100):
            began = time.perf_counter()
            editor.retype(20, f"{lines[20]} | 'w{edit}'")
            editor.wait_for_tests()
            waits.append(time.perf_counter() - began)
            if edit in (99, 1099):
                memory.append(editor.megabytes())
    wait = statistics.median(waits)
    at_most("keystroke to 50 test results, of 100 ms", wait / 0.1, 1, f"{wait * 1000:.0f} ms")
    at_most("memory after 1,000 more edits", memory[1] / memory[0], 1.05, f"{memory[0]:.1f} MB, {memory[1]:.1f} MB")
