"""Make Jupyter end whatever a kernel leaves running. This is put before serve.py and bridge.py.

GoNB gives gopls and each cell a process group of its own, so they survive if it crashes, or is
killed for being slow to shut down. They do stay in its session, of which it is the leader.
"""

import contextlib
import os
import signal

import psutil
from jupyter_client.provisioning import LocalProvisioner

usual_cleanup = LocalProvisioner.cleanup


async def sweep_and_clean_up(self: LocalProvisioner, restart: bool = False) -> None:
    for pid in psutil.pids():
        with contextlib.suppress(OSError):
            if os.getsid(pid) == self.pid:
                os.kill(pid, signal.SIGKILL)
    await usual_cleanup(self, restart)


LocalProvisioner.cleanup = sweep_and_clean_up
