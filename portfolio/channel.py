"""Messages over a socket. Reading never waits, even for the rest of a message."""

import pickle
import socket
import struct

from portfolio.messages import Message

_LENGTH = struct.Struct("<Q")
_READ_BYTES = 1 << 18


class Channel:
    def __init__(self, connection: socket.socket) -> None:
        self._socket = connection
        self._incoming = bytearray()
        self._outgoing = bytearray()
        self.is_open = True

    @property
    def backlog(self) -> int:
        """Bytes that the other side has not made room for yet."""
        return len(self._outgoing)

    def fileno(self) -> int:
        return self._socket.fileno()

    def send(self, message: Message, *, wait: bool) -> None:
        payload = pickle.dumps(message)
        self._outgoing += _LENGTH.pack(len(payload)) + payload
        self.flush(wait=wait)

    def flush(self, *, wait: bool) -> None:
        try:
            while self._outgoing:
                sent = self._socket.send(self._outgoing, 0 if wait else socket.MSG_DONTWAIT)
                del self._outgoing[:sent]
        except BlockingIOError:
            pass
        except ConnectionError:  # what it said before it went is still to be read
            self._outgoing.clear()

    def receive(self) -> list[Message]:
        try:
            data = self._socket.recv(_READ_BYTES, socket.MSG_DONTWAIT)
        except BlockingIOError:
            return []
        except ConnectionError:
            data = b""
        self.is_open = bool(data)
        self._incoming += data
        messages = []
        while len(self._incoming) >= _LENGTH.size:
            end = _LENGTH.size + _LENGTH.unpack_from(self._incoming)[0]
            if len(self._incoming) < end:
                break
            messages.append(pickle.loads(self._incoming[_LENGTH.size : end]))
            del self._incoming[:end]
        return messages

    def close(self) -> None:
        self.is_open = False
        self._socket.close()
