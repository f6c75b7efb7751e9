"""The two queues in which all users' work waits for a core."""

from joblib import cpu_count


class Queue:
    """First come, first served, with a few served at once."""

    def __init__(self, places: int) -> None:
        self._places = places
        self._line: list[object] = []

    def ahead_of(self, member: object) -> int:
        """How many must finish before this member's turn."""
        line = list(self._line)
        return max(0, line.index(member) - self._places + 1) if member in line else 0

    def join(self, member: object) -> None:
        self._line.append(member)

    def leave(self, member: object) -> None:
        if member in self._line:
            self._line.remove(member)


# Small work runs in the server's own process, and never waits behind heavy work.
QUICK = Queue(2)
# Heavy work runs in processes of its own. One core stays free for the pages.
# Unlike os.cpu_count, joblib counts only the cores that affinity and a container's limits leave us.
HEAVY = Queue(max(1, cpu_count() - 1))
