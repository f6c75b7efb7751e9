"""LaTeX as a queue of tokens, from which commands take their arguments."""

import re
from collections import deque

from cliquesched.drawing.mathml import CannotTypeset

_TOKEN = re.compile(r"\\[a-zA-Z]+\s*|\\.|#\d|%.*|\s+|.")
_COMMAND = re.compile(r"\\[a-zA-Z]+")


def join_tokens(tokens: list[str]) -> str:
    """Return the tokens as source text, with a space wherever a command's name has to end."""
    parts = []
    for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
        needs_space = _COMMAND.fullmatch(token) and following != "*"
        parts.append(f"{token} " if needs_space else token)
    return "".join(parts)


class Tokens(deque[str]):
    """The tokens that are still to be read: commands, characters and runs of white space."""

    @classmethod
    def parse(cls, latex: str) -> "Tokens":
        """Split the text as TeX does, which drops comments and the space after a command."""
        tokens = cls()
        for token in _TOKEN.findall(latex):
            if not token.startswith("%"):
                tokens.append(token.rstrip() if _COMMAND.match(token) else token)
        return tokens

    def skip_spaces(self) -> None:
        while self and self[0].isspace():
            self.popleft()

    def take(self, token: str) -> bool:
        """Remove the token if it is the next one apart from spaces, and say whether it was."""
        self.skip_spaces()
        if not self or self[0] != token:
            return False
        self.popleft()
        return True

    def take_until(self, closer: str) -> list[str]:
        """Remove and return all before the first `closer` outside braces, and drop the closer."""
        taken = []
        depth = 0
        while self and (depth or self[0] != closer):
            depth += (self[0] == "{") - (self[0] == "}")
            taken.append(self.popleft())
        if not self.take(closer):
            raise CannotTypeset(f"A {closer} is missing.")
        return taken

    def take_argument(self) -> list[str]:
        """Remove and return a required argument, which is a group in braces or one token."""
        if self.take("{"):
            return self.take_until("}")
        if not self:
            raise CannotTypeset("An argument is missing.")
        return [self.popleft()]

    def take_name(self) -> str:
        """Remove a required argument and return it as plain text."""
        return "".join(self.take_argument()).strip()

    def take_option(self) -> list[str] | None:
        """Remove and return an optional argument in square brackets, if one is next."""
        return self.take_until("]") if self.take("[") else None

    def peek_option(self) -> str | None:
        """Return the text in the square brackets that come next, without removing anything.

        This is for places where a bracket may be either an option or mathematics.
        """
        inside: list[str] | None = None
        for token in self:
            if token.isspace():
                continue
            if inside is None:
                if token != "[":
                    return None
                inside = []
            elif token == "]":
                return "".join(inside)
            elif token in ("[", "&", "\\\\"):
                return None
            else:
                inside.append(token)
        return None

    def take_environment_body(self, name: str) -> list[str]:
        r"""Remove and return all up to the `\end` of an environment whose `\begin` was read."""
        body = []
        depth = 0
        while self and (depth or self[0] != r"\end"):
            depth += (self[0] == r"\begin") - (self[0] == r"\end")
            body.append(self.popleft())
        if not self.take(r"\end") or self.take_name() != name:
            raise CannotTypeset(rf"An \end{{{name}}} is missing.")
        return body
