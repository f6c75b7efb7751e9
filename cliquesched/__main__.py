import sys

from cliquesched.cli import main

sys.exit(main())
