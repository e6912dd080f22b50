"""Running the command line as a user does."""

import json

from click.testing import CliRunner

from cfgls.cli import cli


def cfgls(*arguments, stdin=None, env=None):
    return CliRunner().invoke(cli, list(map(str, arguments)), input=stdin, env=env, catch_exceptions=False)


def as_json(*arguments, stdin=None):
    return json.loads(cfgls(*arguments, "--format", "json", stdin=stdin).stdout)


def write(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
