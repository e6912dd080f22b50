# Copy this to .github/workflows/grammars.yml, and set the repository variable CFGLS_URL to the
# git address of cfgls, best with a commit: git+https://HOST/OWNER/cfgls@COMMIT
name: Grammars
on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install "$CFGLS_URL"
        env:
          CFGLS_URL: ${{ vars.CFGLS_URL }}
      - run: cfgls check . --format github --jobs 0
