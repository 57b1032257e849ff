"""Sharing between threads, the GIL, and Ctrl-C."""

import io
import signal
import subprocess
import sys
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor

from pandemonium import Set, Words

# A search that takes hours, and has no hit at which to stop. The signal is sent by a thread that
# can only run once the call has released the GIL, as no switch is forced before then.
INTERRUPTED = r"""
import io, os, signal, sys, threading
import pandemonium
signal.signal(signal.SIGINT, signal.default_int_handler)
rules = pandemonium.Set([r"(\w)\w*\1\1\d"])
text = "ab" * 2_000_000 + " aaa1"
sys.setswitchinterval(1000)
calling = threading.Event()
threading.Thread(target=lambda: (calling.wait(), os.kill(os.getpid(), signal.SIGINT))).start()
try:
    calling.set()
    {call}
except KeyboardInterrupt:
    del text
    print(rules.search("xxx1 " * 10000).span())
"""


class Threads(unittest.TestCase):
    def test_sharing(self):
        def work(seed):
            texts = [f"{'é' * (i % 3 * 1500)} key{(seed + i) % 50}={i}" for i in range(300)]
            expected = [(seed + i) % 50 for i in range(300)]
            barrier.wait()
            for rules in shared:
                self.assertEqual([rules.search(text).rule for text in texts], expected)
                self.assertEqual(rules.classify(texts), expected)
                self.assertEqual([next(rules.finditer(text)).rule for text in texts], expected)
                self.assertEqual([match.rule for _, match in
                                  rules.scan(io.StringIO("\n".join(texts)))], expected)

        shared = [Set([rf"key{i}=(\d+)" for i in range(50)]), Words(f"key{i}=" for i in range(50))]
        barrier = threading.Barrier(4)
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(work, range(4)))

    def test_long_calls_release_the_gil_and_answer_ctrl_c(self):
        for call in ("rules.search(text)", "rules.sub('', text)", "rules.classify([text, text])",
                     "list(rules.scan(io.StringIO(text)))"):
            with self.subTest(call=call):
                output = subprocess.check_output(
                    [sys.executable, "-B", "-c", INTERRUPTED.format(call=call)], timeout=300)
                self.assertEqual(output, b"(0, 4)\n")

    def test_a_signal_handler_may_use_the_same_set(self):
        rules = Set([r"(\w)\w*\1\1\d"])
        inner = []
        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(
            signal.SIGALRM, lambda *_: inner.append(rules.search("xxx1").span())))
        signal.setitimer(signal.ITIMER_REAL, 0.005)
        self.assertEqual(rules.search(("ab" * 1000 + " ") * 10 + "aaa1").start(), 20_010)
        while not inner:
            pass
        self.assertEqual(inner, [(0, 4)])
