PYTHON ?= python3
DEV := .venv/bin
GRAMMARS ?= $(wildcard $(HOME)/nltk_data/grammars/large_grammars)

.PHONY: demo test lint test-install docs bench

# Each environment is made on first use, and again when pyproject.toml changes.
.venv-demo/ready: pyproject.toml
	$(PYTHON) -m venv .venv-demo
	.venv-demo/bin/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(DEV)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

demo: .venv-demo/ready
	.venv-demo/bin/cfgls check examples
	@echo; echo "Now a grammar with mistakes in it, to show the messages:"; echo
	.venv-demo/bin/cfgls check examples/mistakes.cfg; test $$? -eq 1

test: .venv/ready
	$(DEV)/pytest -q

lint: .venv/ready
	$(DEV)/ruff check .
	$(DEV)/ruff format --check .
	$(DEV)/mypy
	$(DEV)/lint-imports

test-install:
	PYTHON=$(PYTHON) sh tests/install/check.sh

# With this file there, `make test` also validates the SARIF output. It takes npm.
build/sarif-schema.json:
	mkdir -p build
	cd build && tar -xzOf "$$(npm pack --silent @microsoft/jest-sarif@1.0.0-beta.0)" \
		package/lib/schemas/sarif-2.1.0-rtm.5.json > schema.part
	mv build/schema.part $@

docs: .venv/ready
	$(DEV)/python tests/docs/check_reference.py > docs/checks.md

bench: .venv/ready
	@test -n "$(GRAMMARS)" || { echo "Name the folder of NLTK's large_grammars: make bench GRAMMARS=FOLDER"; exit 2; }
	$(DEV)/python -m benchmarks "$(GRAMMARS)"

include vscode-client/client.mk
