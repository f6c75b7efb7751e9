"""This module runs the command line for `python -m cliquesched`."""

import sys

# With -m, Python looks in the current folder first. A student's file there, such as random.py,
# would then replace the standard module of that name.
if not sys.flags.safe_path:
    sys.path.append(sys.path.pop(0))

from cliquesched.cli import main

sys.exit(main())
