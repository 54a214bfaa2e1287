"""From the flags that were given to a question, and its mode."""

from dataclasses import replace
from typing import Any

import cyclescope as cs

from ..answers.fields import CONDITIONS, flag_of
from ..answers.modes import COMMAND_MODES, ESTIMATED_LENGTH
from ..answers.question import Question

_OF_SIGNS: tuple[str, ...] = ("sign", "skip_unsigned")


def question_to_count(flags: dict[str, Any]) -> Question:
    given = _given(flags)
    is_condition = given.keys() & {"negative", "positive"}
    # Beside --negative, --sign only says where the signs are.
    signs = {n: given.pop(n) for n in _OF_SIGNS if is_condition and n in given}
    name = _mode_name(given)
    mode = COMMAND_MODES[name]
    if mode.is_by_sign or given.get("model") == "signs":
        given.setdefault("sign", signs.get("sign", "weight"))
    if "skip_unsigned" in given and "sign" not in given:
        raise cs.CyclescopeError("--skip-unsigned goes with --sign.")
    if not mode.is_exact and "max_length" not in given:
        raise cs.CyclescopeError(f"An estimate needs a greatest length. Add -l {ESTIMATED_LENGTH}")
    for field in given:
        modes = [own for own, other in COMMAND_MODES.items() if field in other.fields]
        if modes and name not in modes and field not in CONDITIONS:
            raise cs.CyclescopeError(
                f"{flag_of(field)} does not go with --mode {name}. It goes with "
                f"{' or '.join(modes)}."
            )
    if "label" in mode.required:
        given.setdefault("label", "label")
    if is_condition:
        given |= {"signs_in": signs.pop("sign", "weight"), **signs}
    return replace(Question(name, None), **given)


def question_to_list(flags: dict[str, Any]) -> Question:
    """In a list, the sign is one more column, and so it chooses no mode."""
    if flags["negative"] or flags["positive"]:
        return question_to_count(flags)
    signs = {name: flags[name] for name in _OF_SIGNS}
    if signs["skip_unsigned"] and signs["sign"] is None:
        raise cs.CyclescopeError("--skip-unsigned goes with --sign.")
    return replace(question_to_count(flags | dict.fromkeys(signs)), **signs)


def question_to_search(flags: dict[str, Any]) -> Question:
    """For `best` and `cut`, where a sign can only be a condition."""
    if any(flags[name] for name in _OF_SIGNS) and not (flags["negative"] or flags["positive"]):
        raise cs.CyclescopeError(
            "Here --sign and --skip-unsigned go with --negative or --positive."
        )
    return question_to_count(flags)


def question_of_basis(flags: dict[str, Any]) -> Question:
    for name in _given(flags):
        if name != "weight":
            flag = "-l" if name == "max_length" else flag_of(name)
            raise cs.CyclescopeError(
                f"A basis is of all the cycles, so {flag} does not go with it."
            )
    return question_to_count(flags)


def _given(flags: dict[str, Any]) -> dict[str, Any]:
    given = {name: value for name, value in flags.items() if value not in (None, ())}
    if "negative" in given and "positive" in given:
        raise cs.CyclescopeError("Give --negative or --positive, not both.")
    return given


def _mode_name(given: dict[str, Any]) -> str:
    implied = [name for name, mode in COMMAND_MODES.items() if given.keys() & mode.implied_by]
    name: str = given.pop("mode", None) or min(
        implied, key=lambda own: not COMMAND_MODES[own].compares, default="cycles"
    )
    mode = COMMAND_MODES[name]
    return ("label" in given and mode.labelled) or ("sign" in given and mode.signed) or name
