"""What docs/architecture.md and docs/python.md promise of the code, and the docs' own links."""

import ast
import re
from importlib.util import resolve_name

import pytest

import calcsheets
from tests.support.command import ROOT

MAY_IMPORT = {
    "core": set(),
    "standards": {"core"},
    "render": {"core", "atomic"},
    "project": {"core", "standards", "sheet"},
    "archive": {"core", "atomic", "standards", "project", "render"},
}
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def imported(path):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_run_one_way(layer):
    for path in (ROOT / "calcsheets" / layer).rglob("*.py"):
        ours = {name.split(".")[1] for name in imported(path) if name.startswith("calcsheets.")}
        assert ours <= MAY_IMPORT[layer] | {layer}, path


def test_every_public_name_is_documented():
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    methods = [name for kind in ("Sheet", "Value", "Source") for name in dir(getattr(calcsheets, kind))]
    inner = {"record", "figure", "measure", *calcsheets.Value.__slots__}
    for name in (*calcsheets.__all__, *methods):
        assert name.startswith("_") or name in inner or re.search(rf"`[^`]*\b{name}\b", page), name


@pytest.mark.parametrize("page", [ROOT / "README.md", ROOT / "docs/python.md"], ids=lambda page: page.name)
def test_the_python_in_the_docs_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scope = {}
    for code in re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL):
        exec(code, scope)
    assert scope["sheet"].passed
    assert (tmp_path / "b1.pdf").read_bytes().startswith(b"%PDF")


def test_the_docs_links_lead_somewhere_and_every_page_has_one():
    reached = {ROOT / "README.md"}
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8")):
            linked = (page.parent / target).resolve() if target else page
            assert linked.exists(), f"{page.name}: {target}"
            reached.add(linked)
            if anchor:
                headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
                slugs = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
                assert anchor in slugs, f"{page.name}: {target}#{anchor}"
    assert set(PAGES) <= reached
