"""scripts/with-server cleans up after itself, however its command ends."""

import os
import signal
import subprocess
from pathlib import Path

import pytest
from cluster import INHERITED, ROOT, make_directory, wait_until

SHOW_SERVER = """psql -Atc "SELECT split_part(pg_read_file('postmaster.pid'), E'\\n', 1)" """


def is_running(pid: int) -> bool:
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, check=False)
    return state.returncode == 0 and not state.stdout.startswith(b"Z")


@pytest.mark.parametrize(("then", "status"), [("exit 0", 0), ("exit 3", 3), ("exec sleep 60", 130)])
def test_server_is_stopped(scratch: Path, then: str, status: int) -> None:
    parent = make_directory(scratch)
    with subprocess.Popen(
        [ROOT / "scripts/with-server", "sh", "-c", f"{SHOW_SERVER}; {then}"],
        env=INHERITED | {"PG_UCA_TMPDIR": str(parent), "PGOPTIONS": "--no-such-setting=1"},
        stdout=subprocess.PIPE,
        start_new_session=True,
    ) as script:
        assert script.stdout
        server = int(script.stdout.readline())
        if status == 130:
            assert is_running(server)
            os.killpg(script.pid, signal.SIGINT)  # as Ctrl-C does
    assert script.returncode == status
    wait_until(lambda: not is_running(server), "the server to stop")
    assert list(parent.iterdir()) == []
