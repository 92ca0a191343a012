"""Every SQL example of the README and the docs does what its page says."""

import re
from pathlib import Path

import pytest
from cluster import ROOT
from conftest import NewCluster
from examples import check_examples, read_examples

README = ROOT / "README.md"
PAGES = [README, *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if read_examples(page)], ids=lambda p: p.name
)
def test_examples(new_cluster: NewCluster, icu: bool, page: Path) -> None:
    if not icu:
        pytest.skip("the examples assume a server with ICU")
    cluster = new_cluster().initdb().start(wal_level="logical")
    if page != README:
        cluster.connect().execute("CREATE EXTENSION pg_uca")
    check_examples(cluster, "postgres", read_examples(page))


def test_links_lead_to_files() -> None:
    broken = [
        f"{page.name}: {target}"
        for page in PAGES
        for target in re.findall(r"\]\(([\w./-]+)[#)]", page.read_text(encoding="utf-8"))
        if not (page.parent / target).exists()
    ]
    assert not broken
