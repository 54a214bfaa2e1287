"""A pytest plugin that counts, from networkx's log, the calls that ran here or were declined."""

import json
import logging
from collections import Counter

OUTCOMES = {"Using backend '%s' for call": "ran", "Backend '%s' can't run": "declined"}
counts = {outcome: Counter() for outcome in OUTCOMES.values()}


class Counting(logging.Handler):
    def emit(self, record):
        for start, outcome in OUTCOMES.items():
            if record.msg.startswith(start) and record.args[0] == "cyclescope":
                counts[outcome][record.args[1]] += 1


def pytest_configure():
    logger = logging.getLogger("networkx")
    logger.addHandler(Counting())
    logger.setLevel(logging.DEBUG)


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"dispatches: {json.dumps(counts)}")
