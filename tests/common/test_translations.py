import ast
import re
import subprocess
import sys

import jinja2
from jinja2 import nodes

from gndld.common.translations import translate, translations
from gndld.store.sparql import query_titles
from tests.support import ROOT

PACKAGE = ROOT / "gndld"
TEXT_POSITIONS = {"translate": 1, "say": 0, "HTTPException": 1}  # of the argument that is translated


def texts_of_templates():
    def constants(node):
        if isinstance(node, nodes.CondExpr):
            return constants(node.expr1) + constants(node.expr2)
        return [node.value] if isinstance(node, nodes.Const) else []

    for path in PACKAGE.glob("pages/templates/*.html"):
        for call in jinja2.Environment().parse(path.read_text("utf-8")).find_all(nodes.Call):
            if isinstance(call.node, nodes.Name) and call.node.name == "_":
                yield from constants(call.args[0])


def texts_of_python():
    for path in PACKAGE.rglob("*.py"):
        tree = ast.parse(path.read_text("utf-8"))
        named = {ast.unparse(node.targets[0]): node.value for node in tree.body if isinstance(node, ast.Assign)}
        for call in ast.walk(tree):
            if isinstance(call, ast.Call) and isinstance(call.func, ast.Name) and call.func.id in TEXT_POSITIONS:
                for text in call.args[TEXT_POSITIONS[call.func.id] :][:1]:
                    for node in (text.body, text.orelse) if isinstance(text, ast.IfExp) else (text,):
                        node = named.get(node.id) if isinstance(node, ast.Name) else node
                        if isinstance(node, ast.Constant):
                            yield node.value


def test_every_text_has_its_german():
    texts = {*texts_of_templates(), *texts_of_python(), *query_titles().values()}
    assert {"Skip to the content", "The form cannot be read."} <= texts
    assert sorted(texts - set(translations("de"))) == []


def test_a_translation_keeps_the_placeholders():
    for english, german in translations("de").items():
        assert set(re.findall(r"\{\w*}", german)) == set(re.findall(r"\{\w*}", english)), english
    assert translate("de", "and {count} more", count=2) == "und 2 weitere"


def test_english_does_not_load_babel():
    code = "import sys, gndld.common.translations as t; t.translate('en', 'Rule'); sys.exit('babel' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
