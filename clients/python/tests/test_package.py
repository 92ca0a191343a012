"""The package installs away from the checkout, and needs nothing else."""

import subprocess
import sys

import pytest
from conftest import ROOT, connect, create_database


def run(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_install(tmp_path, origin):
    if origin == "wheel":
        requirement = run(ROOT / "scripts/wheel", tmp_path)
    elif (ROOT / ".git").exists():
        requirement = f"git+{ROOT.as_uri()}#subdirectory=clients/python"
    else:
        pytest.skip("this is no git checkout")
    site = tmp_path / "site"
    run(sys.executable, "-m", "pip", "install", "--quiet", "--target", site, requirement)

    with connect(create_database("CREATE EXTENSION pg_uca")) as connection:
        (version,) = connection.execute("SELECT uca_version() ->> 'extension'").fetchone()
    assert {path.name for path in site.iterdir()} == {"pg_uca", f"pg_uca-{version}.dist-info"}
    assert (site / "pg_uca/py.typed").exists()
    modules = "pg_uca.asyncpg, pg_uca.django, pg_uca.psycopg, pg_uca.psycopg2, pg_uca.sqlalchemy"
    code = f"import sys; sys.path.insert(0, '{site}'); import {modules}; print(pg_uca.__file__)"
    assert run(sys.executable, "-I", "-c", code) == str(site / "pg_uca/__init__.py")
