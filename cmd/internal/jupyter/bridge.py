"""Start a Jupyter kernel, and relay its messages as lines of JSON.

Each line of standard input is a request, {"type": ..., "content": ...}. Each line of standard
output is a reply or a broadcast that the latest request caused, in the same form. The kernel is
shut down when standard input ends, so it never outlives the process that asked for it.
"""

import json
import signal
import sys

import zmq
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.manager import KernelManager


def relay(manager: KernelManager, client: BlockingKernelClient) -> None:
    requests = open(sys.stdin.fileno(), "rb", buffering=0)  # unbuffered, or polling would miss lines
    channels = [client.iopub_channel, client.shell_channel]
    poller = zmq.Poller()
    for source in [requests.fileno(), *(channel.socket for channel in channels)]:
        poller.register(source, zmq.POLLIN)
    latest = ""
    while manager.is_alive():
        ready = dict(poller.poll(500))
        for channel in channels:
            if channel.socket in ready:
                message = channel.get_msg()
                if message["parent_header"].get("msg_id") == latest:
                    print(json.dumps({"type": message["msg_type"], "content": message["content"]}), flush=True)
        if requests.fileno() in ready:
            line = requests.readline()
            if not line:
                return
            request = json.loads(line)
            message = client.session.msg(request["type"], request["content"])
            latest = message["header"]["msg_id"]
            client.shell_channel.send(message)


def main(kernel_name: str) -> None:
    signal.signal(signal.SIGINT, lambda *_: None)  # on Ctrl-C the parent closes standard input
    manager = KernelManager(kernel_name=kernel_name)
    manager.start_kernel(stdout=sys.stderr)
    try:
        client = manager.blocking_client()
        client.start_channels(hb=False)
        client.wait_for_ready(timeout=120)
        relay(manager, client)
    finally:
        manager.shutdown_kernel()


if __name__ == "__main__":
    main(sys.argv[1])
