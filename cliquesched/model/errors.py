"""This module defines the errors that are reported to users as messages, without a traceback."""


class InstanceError(ValueError):
    """The input cannot be used.

    Attributes:
        problems: One sentence for each thing that is wrong, which says where it is.
    """

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class ResourceError(InstanceError):
    """The input may be fine, but the computer lacks something, such as a free port or a package.

    It derives from `InstanceError` only so that programs which catch that error keep working.
    """


class NotApplicable(ValueError):
    """The algorithm does not fit the instance. The message says which condition fails."""
