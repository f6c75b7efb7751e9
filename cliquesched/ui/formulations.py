"""The integer programs, typeset."""

from cliquesched.algorithms.mip.formulation import Formulation
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.paper.job_kinds import Kinds
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown

_CONFIGURATIONS = r"""
\min\ & \textstyle\sum_{k,\ell} g_k(y_{k,\ell}) \\[3pt]
(1)\ & \textstyle\sum_{C} x_{C,i} = 1 && \forall i \\[3pt]
(2)\ & \textstyle\sum_{i}\sum_{C\in\mathcal C(k,\ell)} x_{C,i} = y_{k,\ell} && \forall k,\ell \\[3pt]
(3)\ & y_{k,b} = n_k && \forall k
"""
_KINDS = r"""
\min\ & \textstyle\frac12\sum_{i,j} (z^i_j)^2\,(\rho^i_{\pi_i(j)}-\rho^i_{\pi_i(j+1)}) \\
& \textstyle+\ \frac12\sum_{i,j,k} x^i_{j,k}\,p^i_j\,w_j \\[3pt]
(1)\ & \textstyle\sum_{i} x^i_{j,k} = n_{j,k} \quad \forall j,k \\[3pt]
(2)\ & \textstyle\sum_{k}\sum_{\ell\le j} p^i_{\pi_i(\ell)}\,x^i_{\pi_i(\ell),k} = z^i_j \quad \forall j,i \\[3pt]
(3)\ & \textstyle\sum_{j} x^i_{j,k} \le 1 \quad \forall k,i
"""
_POSITIONS = r"""
\min\ & \textstyle\sum_{j,i,\ell} \ell\,p^i_j\,x_{j,i,\ell} \\[3pt]
(1)\ & \textstyle\sum_{i,\ell} x_{j,i,\ell} = 1 && \forall j \\[3pt]
(2)\ & \textstyle\sum_{j} x_{j,i,\ell} \le 1 && \forall i,\ell \\[3pt]
(3)\ & \textstyle\sum_{j\in V_k}\sum_{\ell} x_{j,i,\ell} \le 1 && \forall i,k
"""
_KINDS_MEANING = (
    r"Jobs of one kind have the same times and weight, and clique $k$ has $n_{j,k}$ of kind $j$. $x^i_{j,k}=1$ puts "
    r"one of them on machine $i$. $\pi_i$ orders the kinds by falling $\rho=w/p$, with $\rho=0$ after the last, and "
    r"$z^i_j$ is the load of the first $j$."
)
# algorithm -> (LaTeX rows, what the letters mean)
FORMULATIONS = {
    "nfold-configurations": (
        _CONFIGURATIONS,
        r"A machine has $b$ slots, and layer 1 runs first. A configuration $C$ puts distinct cliques in them, with "
        r"**all empty slots first**, so that a job is paid for in its own layer and each later one. $x_{C,i}=1$ gives "
        r"$C$ to machine $i$, if $M(k)$ allows. $\mathcal C(k,\ell)$ is the set of configurations with clique $k$ in "
        r"one of the layers $1..\ell$, and $y_{k,\ell}$ counts those slots. Clique $k$ has $n_k$ jobs, and $g_k(y)$ "
        r"is the sum of its $y$ shortest.",
    ),
    "nfold-by-clique": (_KINDS, _KINDS_MEANING),
    "nfold-by-machine": (_KINDS, _KINDS_MEANING),
    "position-ip": (
        _POSITIONS,
        r"$x_{j,i,\ell}=1$ puts job $j$ on machine $i$, $\ell$-th from the end, and $V_k$ is clique $k$. "
        "This program is not in the paper; without (3) it is the classical assignment problem.",
    ),
}
DEPARTURES = r"""
- The printed objective of the weighted programs lacks the sum over machines. It also needs $\rho=0$ after the last
  kind, and is undefined for $p=0$: such jobs go first and cost nothing.
- With one brick a clique, constraint (1) touches one brick only. The text calls it global; here it is local.
- Constraint (3) has slack variables, and short bricks are padded, so that the matrix is exactly n-fold.
- A linear solver cannot take a convex objective, so it gets an equivalent linear form, with whole costs and entries of
  ±1. There $g_k(y)$ is a sum of unit steps. In the weighted programs, one path a machine runs through the values that
  its $z$ can take, in place of (2) and the squares. The LP bound and the downloads are those of this form.
"""


def latex(algorithm: str) -> str:
    return rf"\small\begin{{aligned}}{FORMULATIONS[algorithm][0]}\end{{aligned}}"


def parameters(formulation: Formulation) -> str:
    """This instance's and this matrix's parameters, as Markdown."""
    arrays, kinds = formulation.arrays, Kinds(formulation.arrays)
    instance = (
        rf"$\small b={arrays.b},\ m={arrays.m},\ \vartheta={len(kinds)},\ "
        rf"\kappa={kinds.machine_kinds},\ p_{{\max}}={kinds.longest}$"
    )
    if not isinstance(formulation, NFoldFormulation):
        return f"{instance}  \n{len(formulation.kept):,} variables"
    nfold = formulation.nfold
    return f"{instance}  \n" + rf"$\small n={nfold.n},\ r={nfold.r},\ s={nfold.s},\ t={nfold.t},\ \Delta={nfold.delta}$"


def units(instance: Instance, formulation: Formulation) -> str:
    """What the program's whole numbers count; blank if they are the instance's own."""
    arrays = formulation.arrays
    if arrays.time_unit == arrays.weight_unit == 1:
        return ""
    time, weight = shown(arrays.time_unit), shown(arrays.weight_unit)
    text = f"The program counts time in units of {time} and weight in units of {weight}."
    if arrays is not instance.arrays:
        text += " The instance's numbers are too long for a solver, so they are rounded down to these units."
    return text
