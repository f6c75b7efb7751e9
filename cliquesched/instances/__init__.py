"""This package is where instances come from, other than a user's own files.

- `samples` loads the instances that ship with the app.
- `templates` offers small job tables that a user can fill in.
- `generators` draws random instances, from the families that `families` defines.
- `formula_generators` draws random formulas for the hardness reductions.
- `seeded_random` is the source of random numbers for all of these.
- `shrinking` makes an instance smaller while it keeps a property, such as being a counterexample.
"""
