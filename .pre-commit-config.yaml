# Turn on with `pre-commit install`. The hooks run the tools of the active environment (the `dev`
# extra, and `npm install`), so they agree with .ci/run and mypy sees the project's dependencies.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: ruff check --force-exclude
        language: system
        types_or: [python, jupyter]
        require_serial: true
      - id: ruff-format
        name: ruff format
        entry: ruff format --force-exclude
        language: system
        types_or: [python, jupyter, markdown]
        require_serial: true
      - id: mypy
        name: mypy
        entry: mypy
        language: system
        files: ^(rfcourse|tools)/.*\.pyi?$|^pyproject\.toml$
        pass_filenames: false
      - id: javascript
        name: JavaScript style and types
        entry: npm run --silent check
        language: system
        files: \.(js|ts)$|^(biome|package|tsconfig)\.json$
        pass_filenames: false
