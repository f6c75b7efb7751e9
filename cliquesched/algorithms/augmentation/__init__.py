"""The algorithm `nfold-augmentation`, which solves an n-fold program by augmenting steps.

The program is the paper's configuration program for P|cliques, M(k)|ΣCj, which is stated in
`paper.nfold_configurations`. The paper solves it by citing an algorithm for n-fold programs. This
package shows the idea of such algorithms, but does not have their guarantee on the running time.

    bricks            The program's data, and conversions between its points and schedules.
    best_step         The dynamic program that finds the best step of bounded norm.
    lagrangian_bound  A lower bound, which can prove a point optimal while the steps are short.
    augment           The main loop, the steps that it records, and the registry entry.
"""
