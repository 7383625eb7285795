"""An explorer's inputs as Python sees them: `w.inputs["d"].value`."""

from typing import Any

import traitlets

from rcnb.explorer.state import State


class _Value(traitlets.Any):
    allow_none = False  # or traitlets would pass None by the validator, and an emptied input would keep its value


class InputField(traitlets.HasTraits):
    """One input. `value` takes whatever the model takes, and can be observed and linked like a widget's."""

    value = _Value(None)

    def __init__(self, state: State, name: str) -> None:
        super().__init__()
        self._state, self._name = state, name
        self._is_following = self._is_writing = False
        state.listeners.append(self._follow)
        self._follow()

    def _follow(self) -> None:
        """Take the state's value, which may be the example's, and so is not written back as the user's."""
        if not self._is_writing:
            self._is_following = True
            self.value = self._state.value(self._name)

    @traitlets.validate("value")
    def _write(self, proposal: Any) -> Any:
        """A validator hears every assignment. An observer would miss one that repeats the example's value."""
        if self._is_following:
            self._is_following = False
            return proposal.value
        self._is_writing = True
        try:
            self._state.write(self._name, None, proposal.value)
        finally:
            self._is_writing = False
        return self._state.value(self._name)

    def __repr__(self) -> str:
        return f"<input {self._name} = {self.value!r}>"
