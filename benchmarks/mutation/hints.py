"""Expressions that show, in the unmutated tests, where a mutant would first give another value.

Those tests are run on it first. A wrong hint changes only the order of the tests.
"""

import ast
import copy

# Calls that are cheap, and can be made twice with no harm.
_HARMLESS = {
    *("abs", "all", "any", "bool", "float", "getattr", "isinstance", "len", "max", "min", "range", "round"),
    *("set", "sum", "hundredths", "number", "round_down", "round_up", "likely", "control", "operation_kind"),
    *("endswith", "entered", "get", "lanes", "line", "startswith", "devices_on", "concurrent", "timed"),
    *("items", "values", "with_exit_gates"),
}
_PLAIN = (
    *(ast.Attribute, ast.BinOp, ast.BoolOp, ast.Compare, ast.Constant, ast.IfExp, ast.List, ast.Name),
    *(ast.Set, ast.Slice, ast.Subscript, ast.Tuple, ast.UnaryOp, ast.GeneratorExp, ast.ListComp, ast.SetComp),
)


def hints(tree, mutant):
    """Each expression of the tree that the mutant changes, with the code of a function for its new value."""
    old, new = _path_to_change(tree, ast.parse(mutant.source))
    match old[1:2]:
        case [ast.Assign(targets=[ast.Name(id=name)])]:  # a constant: look at each of its uses
            for path in _uses([tree], name):
                if (place := _widest(path)) is not None:
                    rival = f"lambda: (lambda {name}: {_again(path[place])})({_again(new[1].value)})"
                    yield path[place], _decides(path, place), rival
        case _:
            if (place := _widest(old)) is not None and _harmless(new[place]):
                yield old[place], _decides(old, place), f"lambda: {_again(new[place])}"
            elif isinstance(old[-1], ast.expr):  # at least, the tests that work it out
                yield old[-1], False, "object"


def _path_to_change(old, new):
    """The nodes of each tree, from its root down to the smallest that holds the change."""
    if type(old) is type(new):
        ours, theirs = list(ast.iter_child_nodes(old)), list(ast.iter_child_nodes(new))
        changed = [pair for pair in zip(ours, theirs, strict=False) if len(set(map(ast.dump, pair))) > 1]
        if len(ours) == len(theirs) and len(changed) == 1 and changed[0][0]._fields:
            below = _path_to_change(*changed[0])
            return [old, *below[0]], [new, *below[1]]
    return [old], [new]


def _uses(path, name):
    if isinstance(node := path[-1], ast.Name) and node.id == name:
        yield path
    for child in ast.iter_child_nodes(node):
        yield from _uses([*path, child], name)


def _widest(path):
    """The place of the widest expression round the path's end that can be worked out twice."""
    widest = None
    for place, node in reversed(list(enumerate(path))):
        if not isinstance(node, ast.expr) or not _harmless(node):
            break
        if isinstance(node, ast.NamedExpr) or isinstance(getattr(node, "ctx", None), ast.Store | ast.Del):
            break
        if not isinstance(node, ast.Slice | ast.GeneratorExp):
            widest = place
    return None if widest is None or isinstance(path[widest - 1], ast.pattern) else widest


def _harmless(node):
    if isinstance(node, ast.NamedExpr):  # its name is read, in place of its value
        return True
    if isinstance(node, ast.Call):
        if getattr(node.func, "id", getattr(node.func, "attr", "")) not in _HARMLESS:
            return False
    elif isinstance(node, ast.expr) and not isinstance(node, _PLAIN):
        return False
    return all(map(_harmless, ast.iter_child_nodes(node)))


def _decides(path, place):
    """Whether only its truth matters."""
    holder = path[place - 1]
    return any(path[place] is each for each in (getattr(holder, "test", None), *getattr(holder, "ifs", ())))


class _Reading(ast.NodeTransformer):
    def visit_NamedExpr(self, node):
        return node.target


def _again(node):
    return f"({ast.unparse(_Reading().visit(copy.deepcopy(node)))})"
