"""One file a subcommand; each has `configure(parser)` and `run(arguments)`."""
