"""JupyterHub for one class on one Linux machine. See docs/hub.md.

Start it as root, in a folder that holds this file and roster.csv: `jupyterhub`.
Students log in with their accounts on the machine, and the login is their id in the homework.
"""

import csv
import sys
from pathlib import Path

# The full path or the git address of what `rfcourse publish` wrote, such as "/srv/for-students".
# Leave it empty to serve rfcourse's own course.
COURSE = ""

c = get_config()  # noqa: F821

with Path(__file__).with_name("roster.csv").open(encoding="utf-8-sig", newline="") as roster:
    c.Authenticator.allowed_users = {row["id"].strip().lower() for row in csv.DictReader(roster)}

# Passwords must not travel in the clear: put your HTTPS proxy in front of this address.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"
c.ConfigurableHTTPProxy.command = [
    str(Path(sys.executable).with_name("configurable-http-proxy")),
    # In milliseconds. With the proxy's own 20 s, a slower start leaves the waiting page stuck.
    "--proxy-timeout=240000",
]
# When a whole lecture hall logs in at once, the rest are asked to try again shortly.
# This proxy carries ten requests at a time, and each waiting page holds one.
c.JupyterHub.concurrent_spawn_limit = 6

# As the student, this brings the workspace up to date and starts the server on the first page.
c.Spawner.cmd = [sys.executable, "-P", "-m", "rfcourse._lab._hub"]
c.Spawner.http_timeout = 180
c.Spawner.environment = {
    "RFCOURSE_COURSE": COURSE,
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
}
c.Spawner.args = [
    # Small messages go out at once, which keeps dragging smooth.
    "--ServerApp.kernel_websocket_connection_class=rfcourse._lab._websocket.NoDelayConnection",
    # Memory comes back an hour after a student stops working.
    "--MappingKernelManager.cull_idle_timeout=3600",
    "--MappingKernelManager.cull_connected=True",
    "--ServerApp.shutdown_no_activity_timeout=600",
]
