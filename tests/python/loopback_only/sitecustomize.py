"""On PYTHONPATH, this keeps a process and its children to loopback, and notes any other attempt."""

import os
import sys


def refuse_other_hosts(event, arguments):
    if event in ("socket.bind", "socket.connect", "socket.sendto"):
        address = arguments[1]
        if isinstance(address, tuple) and address[0] not in ("127.0.0.1", "::1"):
            with open(os.environ["REFUSED_ADDRESSES"], "a") as log:
                print(event, address, file=log)
            raise PermissionError(f"{address} is not on loopback")


sys.addaudithook(refuse_other_hosts)
