"""Count and Stop, with the forecast and the progress."""

from typing import Any

from ..answers.fields import FIELDS
from ..answers.modes import LONG_SECONDS
from ..answers.options import in_page, names
from ..answers.wording import expectation
from ..session.state import State
from .frame import part
from .parts import Markup, Text, button, follow, row, wrapping


class Launch:
    def __init__(self, state: State) -> None:
        self._state = state
        self._count = button("Count", state.count, "contained", size="medium", width=88)
        self._stop = button("Stop", state.stop, size="medium", width=66)
        self._expected = Text(align="center")
        self._status = Text(kind="help", role="status")
        self._question = Text(kind="caution", role="alert")
        self._anyway = button("Count anyway", lambda: state.count(confirmed=True))
        self._cancel = button("Cancel", lambda: state.param.update(asking=None), "text")
        self._instead = button("Estimate instead", self._estimate)
        self._leave_out = button(FIELDS["skip_unsigned"].label, state.leave_out_unsigned)
        follow(state, ["expected", "asking", "mode", "activity", "message"], self._show_forecast)
        follow(state, ["activity"], self._show_activity)

    def _estimate(self) -> None:
        state = self._state
        state.param.update(by_sign=state.question.kind.is_by_sign, mode="estimate")
        state.count()

    def _show_forecast(self) -> None:
        state, expected = self._state, self._state.expected
        is_estimate, is_asking = not state.question.kind.is_exact, state.asking is not None
        self._count.label = "Estimate" if is_estimate else "Count"
        # While the count runs, its own word on the time that is left replaces the forecast.
        is_forecast = isinstance(expected, float) and not is_estimate and not state.is_counting
        self._expected.show(expectation(expected) if is_forecast else "")
        if is_asking:
            sentences = (
                f"This is expected to take {expectation(state.asking)}.",
                state.resources.time_notice,
                "Stop keeps the finished lengths.",
                "The run that is under way would end." * bool(state.run_kind),
            )
            self._question.show(" ".join(filter(None, sentences)))
        else:
            self._question.show(in_page(expected) if isinstance(expected, str) else "")
        self._anyway.visible = self._cancel.visible = is_asking
        is_long = is_asking or (isinstance(expected, float) and expected > LONG_SECONDS)
        self._instead.visible = is_long and state.question.can_be_estimated
        is_unsigned = isinstance(expected, str) and names(expected, ["skip_unsigned"])
        is_offered_above = names(state.message, ["skip_unsigned"])
        # The message may cover the tick that it names.
        self._leave_out.visible = bool(
            is_unsigned and "skip_unsigned" in state.fields and not is_offered_above
        )

    def _show_activity(self) -> None:
        activity = self._state.activity
        self._stop.disabled = activity is None
        if activity is None:
            self._status.show()
        elif activity.share is None:
            self._status.show(
                Markup('<progress aria-label="Progress"></progress>'), f"{activity.text}…"
            )
        else:
            # A bar at 0 looks dead. One without a value moves.
            value = f' value="{activity.share}"' * (activity.share > 0)
            limit = self._state.resources.time_notice
            bar = Markup(f'<progress aria-label="Progress"{value}></progress>')
            self._status.show(bar, f"{activity.share:.0%} · {activity.text}", limit)

    def __panel__(self) -> Any:
        buttons = row(self._count, self._stop, self._expected)
        choices = wrapping(self._anyway, self._instead, self._cancel, self._leave_out)
        return part("launch", buttons, self._status, self._question, choices)
