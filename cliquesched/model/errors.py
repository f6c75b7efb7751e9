"""The two errors that users meet."""


class InstanceError(ValueError):
    """Bad input. `problems` holds one sentence a fault, each naming its place."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class NotApplicable(ValueError):
    """The algorithm does not fit the instance; the message says which condition fails."""
