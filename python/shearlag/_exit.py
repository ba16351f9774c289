"""Lets the user's functions return before the interpreter exits, which would otherwise abort."""

import atexit
import os
import sys
import time

from . import _shearlag
from ._functions import LENT


def _wait() -> None:
    for function in list(LENT):
        function.is_stopped = True
    try:
        while _shearlag.close():
            time.sleep(0.01)
    except KeyboardInterrupt:
        # The user will not wait for a function that never returns.
        sys.stdout.flush()
        os._exit(130)


def guard_exit() -> None:
    atexit.register(_wait)
    if sys.platform != "win32":
        os.register_at_fork(after_in_child=_shearlag.forget_calls)
