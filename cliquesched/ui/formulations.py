"""The integer programs, typeset."""

from cliquesched.algorithms.job_kinds import Kinds
from cliquesched.algorithms.mip.program import Solved
from cliquesched.algorithms.mip.secants import NFoldSolved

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
    r"$x^i_{j,k}=1$ puts a job of kind $j$ from clique $k$ on machine $i$. $\pi_i$ orders the kinds by falling "
    r"$\rho=w/p$, and $z^i_j$ is the load of the first $j$."
)
# algorithm -> (LaTeX rows, what the letters mean)
FORMULATIONS = {
    "nfold-configurations": (
        _CONFIGURATIONS,
        r"$x_{C,i}=1$ gives machine $i$ the order of cliques $C$. $y_{k,\ell}$ counts the slots of clique $k$ in "
        r"layers $1..\ell$, and $g_k(y)$ is the sum of its $y$ shortest jobs. Here layer 1 runs first.",
    ),
    "nfold-by-clique": (_KINDS, _KINDS_MEANING),
    "nfold-by-machine": (_KINDS, _KINDS_MEANING),
    "position-ip": (
        _POSITIONS,
        r"$x_{j,i,\ell}=1$ puts job $j$ on machine $i$, $\ell$-th from the end. This program is not in the paper; "
        "without (3) it is the classical assignment problem.",
    ),
}
DEPARTURES = r"""
- The printed objective of the weighted programs lacks the sum over machines. It also needs $\rho=0$ after the last
  kind, and is undefined for $p=0$: such jobs go first and cost nothing.
- With one brick a clique, constraint (1) touches one brick only. The text calls it global; here it is local.
- Constraint (3) has slack variables, and short bricks are padded, so that the matrix is exactly n-fold.
- A linear solver cannot take a convex objective. Each term is replaced by secants through neighbouring values that its
  variable can take, added until none is violated. That is exact, and the LP bound is this model's.
"""


def latex(algorithm: str) -> str:
    return rf"\small\begin{{aligned}}{FORMULATIONS[algorithm][0]}\end{{aligned}}"


def parameters(solved: Solved) -> str:
    """This instance's and this matrix's parameters, as Markdown."""
    arrays, kinds = solved.arrays, Kinds(solved.arrays)
    instance = (
        rf"$\small b={arrays.b},\ m={arrays.m},\ \vartheta={len(kinds)},\ "
        rf"\kappa={kinds.machine_kinds},\ p_{{\max}}={kinds.longest}$"
    )
    if not isinstance(solved, NFoldSolved):
        rows, columns = solved.program.matrix.shape
        return f"{instance}  \n{columns:,} variables, {rows:,} constraints"
    nfold = solved.nfold
    return f"{instance}  \n" + rf"$\small n={nfold.n},\ r={nfold.r},\ s={nfold.s},\ t={nfold.t},\ \Delta={nfold.delta}$"
