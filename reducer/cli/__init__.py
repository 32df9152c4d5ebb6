"""The command line. Each command imports what it needs when it runs, so `--help` loads no heavy library."""

from reducer.cli.main import main

__all__ = ["main"]
