"""The algorithms of each page that shows steps."""

from typing import NamedTuple


class Method(NamedTuple):
    label: str
    # Shown when the current instance does not suit it.
    sample: str


METHODS = {
    "layer_matching": {"layer-matching": Method("Algorithm 1", "paper-figure-1")},
    "flow_networks": {
        "unit-flow": Method("Algorithm 2: one time", "re-routing"),
        "two-cliques": Method("Two cliques, two times", "fast-is-not-always-best"),
        "copies-flow": Method("Algorithm 5: copies", "copies-on-unrelated-machines"),
    },
    "enumeration": {
        "configurations": Method("Algorithm 3: few cliques", "cliques-with-own-machines"),
        "size-dp": Method("Algorithm 4: few machines and sizes", "two-sizes-few-machines"),
    },
    "integer_programs": {
        "nfold-configurations": Method("Configurations", "cliques-with-own-machines"),
        "nfold-by-clique": Method("By clique", "few-job-kinds"),
        "nfold-by-machine": Method("By machine", "few-job-kinds"),
        "position-ip": Method("Position IP", "cliques-cost-a-lot"),
        "nfold-augmentation": Method("Augmentation", "short-steps"),
    },
    "approximation": {"convex-rounding": Method("Convex rounding", "urgent-jobs")},
}
