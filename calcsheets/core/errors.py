"""The errors that a user can mend."""


class CalcError(ValueError):
    """Unusable input or an impossible calculation. The message says what is wrong and what to do about it.

    `key` names the input at fault, if there is one, so that a project file's error can point to its line.
    """

    def __init__(self, message: str, *, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class UnitError(CalcError):
    """A unit that cannot be read, or quantities whose dimensions disagree."""


class ScopeError(CalcError):
    """Inputs that lie outside what a method covers."""


class OffRecordError(CalcError, TypeError):
    """Python was asked to branch or calculate on a recorded value in a way that the sheet would not show."""
