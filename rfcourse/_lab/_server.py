"""The settings with which the course starts JupyterLab."""

NO_DELAY = (
    "--ServerApp.kernel_websocket_connection_class=rfcourse._lab._websocket.NoDelayConnection"
)
