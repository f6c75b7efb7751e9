"""Write the label of an arc in a flow network: its flow, its capacity and its cost."""

from typing import NamedTuple


class ArcState(NamedTuple):
    """This is everything on which the label of an arc depends.

    Attributes:
        units: The flow on the arc.
        capacity: The arc's capacity.
        cost: The cost of one unit, as the user should read it.
        is_free: Whether that cost is 0.
        forward: True if the current augmenting path follows the arc, False if it goes backwards
            along it, and None if the arc is not on the path.
    """

    units: int
    capacity: int
    cost: str
    is_free: bool
    forward: bool | None


def arc_label(arc: ArcState, residual: bool, detailed: bool) -> str:
    """Return an arc's label, which may be empty.

    An arc whose capacity is not 1 always reads "flow/capacity". For the others, a detailed label
    reads "flow/(capacity, cost)", without the flow if that is 0. A brief label only gives the
    cost, and leaves out a cost of 0 unless the arc is on the path.

    The cost is negated where the arc stands for its reverse: if the path goes backwards along it,
    or if it carries flow and the `residual` network is shown.
    """
    if arc.capacity != 1:
        return f"{arc.units}/{arc.capacity}"
    is_reversed = arc.forward is False or (residual and arc.units > 0)
    cost = f"−{arc.cost}" if is_reversed and not arc.is_free else arc.cost
    if detailed:
        return f"1/(1, {cost})" if arc.units and not is_reversed else f"(1, {cost})"
    if arc.is_free:
        return "" if arc.forward is None else cost
    if arc.forward and not is_reversed:
        return f"+{cost}"
    return cost
