"""The lines of Python that give what the page shows."""

from dataclasses import replace

import cyclescope as cs

from ..answers.findings import length_reached
from ..answers.wording import is_comparison
from .asking import Answer
from .comparing import Beside


def script(answer: Answer, beside: Beside | None = None) -> str:
    """It leaves the answer in `result`, and one that it is compared with in `earlier`."""
    lines = _lines(answer, "result")
    if beside is None:
        return "\n".join(lines)
    both = [*_lines(beside.earlier, "earlier"), "", *lines]
    imports = dict.fromkeys(line for line in both if line.startswith(("import ", "from ")))
    steps = "\n".join(line for line in both if line not in imports).strip()
    return "\n".join([*imports, "", steps.replace("\n\n\n", "\n\n")])


def _lines(answer: Answer, name: str) -> list[str]:
    question, result, remarks = answer.question, answer.result, []
    if not answer.status.is_finished:
        remark = "The run on the page did not finish. This goes as far as it did."
        if is_comparison(result) and result.attrs["samples"] > 1:
            question = replace(question, samples=result.attrs["samples"], max_length=len(result))
        elif not isinstance(result, cs.Estimates) and (length := length_reached(result)):
            question = replace(question, max_length=length)
        else:
            remark = "The run on the page did not finish. This does, and may take far longer."
        remarks.append(f"# {remark}")
    asking = question.python(answer.instance.graph, name)
    return [*answer.instance.python.split("\n"), *remarks, *asking]
