"""This module has the two queues in which the work of all users waits for a core."""

from joblib import cpu_count


class Queue:
    """A queue serves its first `slots` members at once, and the others in the order they joined.

    It needs no lock, because each member only adds and removes itself, which is atomic on a list.
    """

    def __init__(self, slots: int) -> None:
        self._slots = slots
        self._members: list[object] = []

    def ahead_of(self, member: object) -> int:
        """Return how many members must leave before this one is served."""
        members = list(self._members)
        if member not in members:
            return 0
        return max(0, members.index(member) - self._slots + 1)

    def join(self, member: object) -> None:
        self._members.append(member)

    def leave(self, member: object) -> None:
        if member in self._members:
            self._members.remove(member)


# Small work runs in the server's own process, and never waits behind heavy work.
QUICK = Queue(2)
# Heavy work runs in processes of its own, and leaves one core free for the pages. Unlike
# os.cpu_count, joblib counts only the cores that affinity and a container's limits leave us.
HEAVY = Queue(max(1, cpu_count() - 1))
