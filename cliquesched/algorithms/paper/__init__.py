"""This package implements the paper's algorithms and integer programs, one in each module.

The paper is Jansen, Lassota, Maack and Pikies, *Total Completion Time Minimization for Scheduling
with Incompatibility Cliques*. A module's docstring says where it departs from the printed text.

- `layer_matching` is Algorithm 1, for identical machines.
- `unit_flow` is Algorithm 2, for equal processing times, and `two_cliques` builds on it.
- `configurations` is Algorithm 3, for few cliques.
- `size_dp` is Algorithm 4, for few machines and few distinct processing times.
- `copies_flow` is Algorithm 5, for cliques whose jobs are copies of each other.
- `nfold_configurations`, `nfold_by_clique` and `nfold_by_machine` are the three n-fold integer
  programs. The paper solves them with a theoretical algorithm for n-fold programs. We pass them to
  a general solver instead, so the paper's running times do not hold for this code.

`flows` holds what the flow algorithms share, and `job_kinds` what the last two programs share.
"""
