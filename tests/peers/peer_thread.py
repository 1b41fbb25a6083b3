"""What the scripted Modbus peers share: a thread that serves for the length of a `with` block."""

import os
import threading
import tty


class PeerThread(threading.Thread):
    """Its `run` must return soon after `ended` is set. `close` is called then."""

    ended = False

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.ended = True
        self.join()
        self.close()


class PtyPeer(PeerThread):
    """It reads and writes `near`, and Campo opens `port`."""

    def __init__(self):
        super().__init__()
        self.near, self.far = os.openpty()
        tty.setraw(self.far)
        self.port = os.ttyname(self.far)

    def close(self):
        os.close(self.near)
        os.close(self.far)
