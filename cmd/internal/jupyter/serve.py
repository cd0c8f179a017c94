"""Run JupyterLab until standard input ends, so that it never outlives the process that asked for it."""

import os
import signal
import threading

from jupyter_server.services.kernels.kernelmanager import ServerKernelManager
from jupyterlab.labapp import main


class IdleAfterRestart(ServerKernelManager):
    """Forget that a kernel was busy when it was restarted.

    The server does not check that a page is subscribed to a busy kernel, so the first messages could be lost.
    """

    async def restart_kernel(self, now: bool = False, newports: bool = False) -> None:
        await super().restart_kernel(now=now, newports=newports)
        self.execution_state = "idle"


def stop_when_input_ends(lifeline: int) -> None:
    os.read(lifeline, 1)
    os.kill(os.getpid(), signal.SIGTERM)  # once only: a second signal cuts short the shutdown of kernels


if __name__ == "__main__":
    threading.Thread(target=stop_when_input_ends, args=(os.dup(0),), daemon=True).start()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    main()
