# Values for JupyterHub's own Helm chart, Zero to JupyterHub 4.3.3. See docs/hub.md.
# They have not run on a cluster. Replace everything at example.edu, and the students' ids.

singleuser:
  image:
    name: images.example.edu/rfcourse
    tag: "1"
  extraEnv:
    # The git address of what `rfcourse publish` wrote. Remove it to serve rfcourse's own course.
    RFCOURSE_COURSE: https://git.example.edu/rf/for-students
    OMP_NUM_THREADS: "1"
    OPENBLAS_NUM_THREADS: "1"
  cmd:
    # This brings the workspace up to date, and starts the server on the first page.
    - python
    - -P
    - -m
    - rfcourse._lab._hub
    # Small messages go out at once, which keeps dragging smooth.
    - --ServerApp.kernel_websocket_connection_class=rfcourse._lab._websocket.NoDelayConnection
    # Memory comes back an hour after a student stops working.
    - --MappingKernelManager.cull_idle_timeout=3600
    - --MappingKernelManager.cull_connected=True
    - --ServerApp.shutdown_no_activity_timeout=600
  # A lesson and its homework take 315 MB, and each further notebook about 90 MB.
  memory:
    guarantee: 450M
    limit: 2G
  cpu:
    guarantee: 0.1
    limit: 1
  # Each student's home folder is a volume that outlives the server.
  storage:
    type: dynamic
    capacity: 1Gi
    homeMountPath: /home/jovyan

cull:
  enabled: true
  timeout: 3600
  every: 600
  # Removing a user would delete their volume, and their work with it.
  users: false

hub:
  config:
    Spawner:
      # Time to fetch the course and update the workspace.
      http_timeout: 180
    # Your university's sign-on. Without one, the chart lets anybody in under any name.
    JupyterHub:
      authenticator_class: generic-oauth
    GenericOAuthenticator:
      client_id: rfcourse
      oauth_callback_url: https://hub.example.edu/hub/oauth_callback
      authorize_url: https://login.example.edu/authorize
      token_url: https://login.example.edu/token
      userdata_url: https://login.example.edu/userinfo
      scope: [openid, profile]
      # The login is the student's id in the homework.
      username_claim: preferred_username
    Authenticator:
      allowed_users: [s1024, s1025, s1026]

proxy:
  https:
    enabled: true
    hosts: [hub.example.edu]
    letsencrypt:
      contactEmail: lecturer@example.edu
