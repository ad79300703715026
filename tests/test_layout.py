"""What import-linter can't hold: folders that show their parts at a glance, and unique names."""

import ast
from collections import Counter
from pathlib import Path

import planner

MODULES = [path for path in Path(planner.__file__).parent.rglob("*.py") if path.stem != "__init__"]


def test_no_folder_holds_much_more_than_a_dozen_modules():
    sizes = Counter(path.parent for path in MODULES)
    assert {folder: size for folder, size in sizes.items() if size > 13} == {}


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in MODULES)
    names = Counter(node.name for tree in trees for node in tree.body if type(node) is ast.ClassDef)
    assert [name for name, times in names.items() if times > 1] == []
