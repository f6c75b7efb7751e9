"""The integer programs, typeset."""

from cliquesched.algorithms.mip.formulation import Formulation
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.paper.job_kinds import Kinds
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.teaching.explanations import explanation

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
# algorithm -> (LaTeX rows, the explanation of their letters)
_FORMULATIONS = {
    "nfold-configurations": (_CONFIGURATIONS, "letters-of-configurations"),
    "nfold-by-clique": (_KINDS, "letters-of-kinds"),
    "nfold-by-machine": (_KINDS, "letters-of-kinds"),
    "position-ip": (_POSITIONS, "letters-of-positions"),
}


def letters(algorithm: str) -> str:
    return explanation(_FORMULATIONS[algorithm][1])


def latex(algorithm: str) -> str:
    return rf"\small\begin{{aligned}}{_FORMULATIONS[algorithm][0]}\end{{aligned}}"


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
    if not arrays.weight_unit:
        text = f"The program counts time in units of {time}. All weights are 0, and it counts each as 1."
    if arrays is not instance.arrays:
        text += " The instance's numbers are too long for a solver, so they are rounded down to these units."
    return text
