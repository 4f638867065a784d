"""The `roc` command."""

import signal
import sys

from . import _roc


def main() -> int:
    """Runs the command with the arguments of this process, and returns its exit status."""
    # Python's own handler for Ctrl-C would not run until the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _roc.command(["roc", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
