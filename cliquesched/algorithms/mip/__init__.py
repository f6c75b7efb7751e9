"""Integer programs: how they are stated, how they are linearised, and how they are solved.

A program goes through up to three forms. It is *stated* as in the paper, possibly with a convex
objective. Its *linear form* is an equivalent mixed-integer linear program with integer costs and
matrix entries of ±1, on which floating-point solvers are reliable. That form is finally sent to CBC
or HiGHS as plain arrays.

    nfold          An n-fold program as it is stated, with named variables and constraints.
    formulation    The interface of an algorithm that solves one integer program, and its driver.
    linear_form    Builds the linear form of an n-fold program.
    machine_paths  Linearises a machine's quadratic cost as a path in a network.
    program        A mixed-integer linear program in matrix form.
    runner         Runs a solver under the run's deadline, and checks what it returns.
    worker         The calls to CBC and HiGHS, and the script of the solver's process.
    export         Writes a linear form as an LP or MPS file.
"""
