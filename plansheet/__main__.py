"""The program as a process of its own, tuned for a quick start and finish."""

import gc
import os
import sys

from plansheet.cli import main


def start() -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # no array here is large enough to repay a thread
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it searches every installed package for one
    gc.set_threshold(700_000)  # imports make many objects and no garbage
    status = main()
    gc.freeze()  # spares Python a last search for garbage as it exits
    return status


if __name__ == "__main__":
    sys.exit(start())
