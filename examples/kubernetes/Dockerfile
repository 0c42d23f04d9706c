# A student's server for JupyterHub's Kubernetes chart. See docs/hub.md.
# This image has not been built. In a clean copy of rfcourse:
#
#   docker build -f examples/kubernetes/Dockerfile -t images.example.edu/rfcourse:1 .

FROM python:3.11-slim AS build
# The version that the chart runs, which is 5.4.4 in chart 4.3.3.
ARG JUPYTERHUB_VERSION=5.4.4
WORKDIR /source
# Only what the package is made of. A lecturer's course, rosters and marks stay out.
COPY pyproject.toml README.md LICENSE ./
COPY rfcourse rfcourse
COPY notebooks notebooks
COPY exercises exercises
COPY solutions solutions
COPY docs docs
RUN python -m venv /opt/rfcourse \
    && /opt/rfcourse/bin/pip install --no-cache-dir . \
        "jupyterhub==${JUPYTERHUB_VERSION}" nbgitpuller==1.3.0

FROM python:3.11-slim
# The user and the home folder are those that the chart expects.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates git tini \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 1000 --gid 100 --shell /bin/bash jovyan
COPY --from=build /opt/rfcourse /opt/rfcourse
ENV PATH=/opt/rfcourse/bin:$PATH HOME=/home/jovyan SHELL=/bin/bash
USER 1000
WORKDIR /home/jovyan
ENTRYPOINT ["tini", "--"]
CMD ["python", "-P", "-m", "rfcourse._lab._hub"]
