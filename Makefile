# Every target installs what it needs into a virtual environment of its own.
PYTHON ?= python3

.PHONY: demo test lint quality speed
.PRECIOUS: .venv-%/installed

demo: .venv-demo/installed
	.venv-demo/bin/planner demo

test: .venv-test/installed
	.venv-test/bin/python -m pytest --numprocesses auto $(ARGS)

lint: .venv-lint/installed
	.venv-lint/bin/ruff check .
	.venv-lint/bin/ruff format --check .
	.venv-lint/bin/mypy
	.venv-lint/bin/lint-imports
	.venv-lint/bin/biome ci --error-on-warnings

quality speed: .venv-benchmark/installed
	.venv-benchmark/bin/python -m tests.benchmarks.$@ $(ARGS)

# .venv-NAME holds the package with its extra NAME; the demo needs none.
.venv-%/installed: pyproject.toml
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check \
		--editable '.$(if $(filter demo,$*),,[$*])'
	touch $@
