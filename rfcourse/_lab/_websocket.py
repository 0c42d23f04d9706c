"""A kernel connection that sends small messages at once."""

from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection


class NoDelayConnection(ZMQChannelsWebsocketConnection):
    """Jupyter's connection without Nagle's algorithm, which stalls each drag step by 40 ms."""

    def connect(self) -> Any:
        """Set TCP_NODELAY on the browser's socket, then connect it to the kernel."""
        if self.websocket_handler.ws_connection is not None:
            self.websocket_handler.set_nodelay(True)
        return super().connect()
