"""One hash of code under every Python, and the releases' hashes under each."""

import ast
import sys

import pytest

from qiealab.compat.former_hashes import SPELLINGS, unparsed
from qiealab.study.identity.code_hash import code_hash
from qiealab.study.identity.spelling import spelled

EVERY_KIND = r'''
"""Left out."""
import a.b as c
from . import d

@wrap(1, key=-2.5e-3)
class Walker(Base, metaclass=Meta):
    pace: int = 0
    async def go(self, x, /, y=None, *rest, z, w=..., **more) -> "Walker":
        global total
        async with a as b, c:
            yield [each async for each in await x if each]
        try:
            del x[1:2, ::3], y.z
        except* (A, B) as error:
            raise C from error
        finally:
            total //= 10**30 + 1j
        match x:
            case [0, *others] | {"k": None, **others} | Point(1, y=False) if (n := 2) > 1:
                return lambda *, q=b"\x00": {**q, 1: {2}} if not q else u"é\U0001fae8"
'''
# Each with its text under Python 3.11.7, 3.12.1 and 3.13.0.
F_STRINGS = [
    ("""f"{o['a']}" """, """f"{o['a']}" """, "f'{o['a']}'", "f'{o['a']}'"),
    (r"""f"{o['a']}\n" """, r"""f"{o['a']}\n" """, r"f'{o['a']}\n'", r"f'{o['a']}\n'"),
    ("""f'''"{o['a']}" ''' """, """f'''"{o['a']}" ''' """, """f'"{o['a']}" '""", """f'"{o['a']}" '"""),
    ("""f"{f'{x}'!r:>{w}}" """, """f"{f'{x}'!r:>{w}}" """, "f'{f'{x}'!r:>{w}}'", "f'{f'{x}'!r:>{w}}'"),
    ("""f"{x = :{w}.{p}f}{{" 'a' """, *["f'x = {x:{w}.{p}f}{{a'"] * 3),
    ("f'{a if b else c}{ {1} }{x:}'", *["f'{(a if b else c)}{ {1}}{x:}'"] * 3),
]


@pytest.mark.parametrize(
    ("source", "digest"),
    [
        (EVERY_KIND, "034605da6080598f"),
        ("\n".join(source for source, *_ in F_STRINGS), "ca1beae28959e1b0"),
    ],
)
def test_stored_keys_depend_on_these_digests(tmp_path, source, digest):
    (tmp_path / "own.py").write_text(source, "utf-8")
    assert code_hash([tmp_path / "own.py"]) == digest


def test_the_spelling_leaves_out_what_is_empty():
    assert spelled(ast.parse("def f(): return 0").body) == (
        "[FunctionDef(args=arguments(),body=[Return(value=Constant(0x0))],name='f')]"
    )


def test_programs_that_differ_are_spelled_differently():
    sources = """
        0; 0.0; False; None; ''; b''; '0'; x; 'x'; (); []; f'{x}'; f'{x!r}'; f'{x:1}'; f'{x=}'; f'{{x}}'
        x[1:]; x[:1]; x[::1]; f(x); f(*x); f(**x); {**x, 1: 2}; {1: 2, **x}; return; return None
        lambda *, a, b=1: 0; lambda *, a=1, b: 0; from . import x; from .. import x; a - (b - c); a - b - c
    """
    each = [source.strip() for line in sources.strip().splitlines() for source in line.split(";")]
    assert len({spelled(ast.parse(source)) for source in each}) == len(each)


@pytest.mark.parametrize("case", F_STRINGS)
def test_each_pythons_quoting_is_written_under_any(case):
    source, *texts = (each.strip() for each in case)
    tree = ast.parse(source)
    assert [unparsed(tree, (3, minor)) for minor in (11, 12, 13)] == texts
    assert ast.unparse(tree) in [spell(tree) for spell in SPELLINGS[1:]], sys.version


def test_the_releases_hash_of_every_other_kind_of_code_is_the_same_under_any_python(tmp_path):
    # Not a character that is newer than Python 3.11: `repr` writes that out only where it is known.
    (tmp_path / "own.py").write_text(EVERY_KIND.replace(r"\U0001fae8", ""), "utf-8")
    assert {code_hash([tmp_path / "own.py"], spell=spell) for spell in SPELLINGS} == {"eed4350ed5965ee2"}
