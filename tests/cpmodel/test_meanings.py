"""What XCSP3 text means: the reader and `holds` against counts and plain Python, with no solver."""

from itertools import product

import pytest

from cpmodel.check import objective_value
from cpmodel.formats.xcsp3.reader import read_xcsp3
from tests.support.brute_force import model_solutions
from tests.support.instances import EDGE_COUNTS, instance


@pytest.mark.parametrize("path", EDGE_COUNTS, ids=lambda path: path.stem)
def test_edge_case_counts(path):
    assert len(model_solutions(read_xcsp3(str(path)))) == EDGE_COUNTS[path]


PAIR = "<list>x[0] x[1]</list>"
ITEMS = f"{PAIR}<sizes>1 2</sizes>"
MEANINGS = {
    "<intension><function> lt( x[0] , +2 ) </function></intension>": lambda a, b, c: a < 2,
    "<intension>notin(x[0],set(x[1],2))</intension>": lambda a, b, c: a not in (b, 2),
    "<intension>in(x[0],1..2)</intension>": lambda a, b, c: a > 0,
    "<intension>xor(x[0],x[1],x[2])</intension>": lambda a, b, c: [a, b, c].count(0) in (0, 2),
    "<intension>or(eq(x[1],0),eq(div(x[0],x[1]),1))</intension>": lambda a, b, c: a == b > 0,
    "<intension>eq(pow(x[0],-1),x[1])</intension>": lambda a, b, c: (a, b) in [(1, 1), (2, 0)],
    "<clause>x[0] not(x[1])</clause>": lambda a, b, c: a or not b,
    "<extension><list>x[0]</list><conflicts>0 2..9</conflicts></extension>": lambda a, b, c: a == 1,
    f"<extension>{PAIR}<supports>( 0 ,\n1 ) (*,2)</supports></extension>": lambda a, b, c: (
        b == 2 or (a, b) == (0, 1)
    ),
    f"<mdd>{PAIR}<transitions>(m,1,t)(r,0,m)(r,2,m)</transitions></mdd>": lambda a, b, c: (
        a != 1 and b == 1
    ),
    "<allDifferent><list>x[0] x[1]</list><list>x[1] x[2]</list><except>(0,0)</except>"
    "</allDifferent>": lambda a, b, c: (a, b) != (b, c) or b == 0,
    "<allEqual><list>x[]</list><except>0</except></allEqual>": lambda *x: not {1, 2} <= set(x),
    '<ordered case="strictlyDecreasing">x[]</ordered>': lambda a, b, c: a > b > c,
    f"<lex>{PAIR}<list>1 1</list><operator>gt</operator></lex>": lambda a, b, c: (a, b) > (1, 1),
    "<precedence>x[]</precedence>": lambda a, b, c: a == 0 and b <= 1 and c <= b + 1,
    "<sum><list>x[]</list><condition>(notin,{1,3})</condition></sum>": lambda *x: (
        sum(x) not in (1, 3)
    ),
    f"<count>{PAIR}<values>x[2]</values><condition>(ge,1)</condition></count>": lambda a, b, c: (
        c in (a, b)
    ),
    f"<maximumArg>{PAIR}<condition>(eq,x[2])</condition></maximumArg>": lambda a, b, c: (
        c < 2 and (a, b)[c] == max(a, b)
    ),
    f'<minimumArg rank="last">{PAIR}'
    "<condition>(eq,x[2])</condition></minimumArg>": lambda a, b, c: c == (b <= a),
    '<maximum><list startIndex="1">x[0] x[1]</list><index rank="first">x[2]</index>'
    "<condition>(gt,0)</condition></maximum>": lambda a, b, c: c == 1 + (b > a) and a + b > 0,
    f"<element>{PAIR}<value>x[2]</value></element>": lambda a, b, c: c in (a, b),
    f"<element>{PAIR}<index>x[2]</index><condition>(lt,1)</condition></element>": lambda a, b, c: (
        c < 2 and (a, b)[c] == 0
    ),
    '<element><matrix startRowIndex="1">(0,1)(2,2)</matrix><index>x[0] x[1]</index>'
    "<value>x[2]</value></element>": lambda *x: x in [(1, 0, 0), (1, 1, 1), (2, 0, 2), (2, 1, 2)],
    "<channel>x[]</channel>": lambda *x: all(x[x[i]] == i for i in range(3)),
    '<channel><list startIndex="1">x[0] x[1]</list></channel>': lambda a, b, c: {a, b} == {1, 2},
    "<circuit><list>x[]</list><size>3</size></circuit>": lambda *x: x in [(1, 2, 0), (2, 0, 1)],
    "<cumulative><origins>x[0] 0</origins><lengths>1 x[2]</lengths><ends>x[1] x[2]</ends>"
    "<heights>1 1</heights><condition>(lt,2)</condition></cumulative>": lambda a, b, c: (
        b == a + 1 and c <= a
    ),
    f"<binPacking>{ITEMS}<condition>(ge,2)</condition></binPacking>": lambda a, b, c: a == b,
    f"<binPacking>{ITEMS}<limits>1 2 0</limits></binPacking>": lambda a, b, c: (a, b) == (0, 1),
    f'<binPacking>{ITEMS}<conditions startIndex="1">(eq,x[2])(eq,0)</conditions></binPacking>': (
        lambda a, b, c: 2 not in (a, b) and (a == 1) + 2 * (b == 1) == c
    ),
    '<slide circular="true"><list offset="2">x[]</list><intension>lt(%0,add(%1,1))</intension>'
    "</slide>": lambda a, b, c: c <= a <= b,
    "<slide><list>x[0..1]</list><list>x[1..2]</list><intension>lt(%0,%1)</intension></slide>": (
        lambda a, b, c: a < b < c
    ),
    "<block><block><group><intension>eq(%0,add(%...))</intension><args>x[0] x[1..2] 0x2</args>"
    "</group></block></block>": lambda a, b, c: a == b + c,
    "<allDifferent>x[0] <!-- a comment --> x[<![CDATA[1]]>]</allDifferent>": lambda a, b, c: a != b,
}


@pytest.mark.parametrize(("text", "meaning"), MEANINGS.items(), ids=range(len(MEANINGS)))
def test_constraint(write, text, meaning):
    expected = {values for values in product(range(3), repeat=3) if meaning(*values)}
    assert model_solutions(read_xcsp3(write(instance(text)))) == expected


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("<minimize>add(x[0],mul(x[1],5))</minimize>", 7),
        ('<maximize type="sum"><list>x[]</list><coeffs>1 -3 x[0]</coeffs></maximize>', 3),
        ('<minimize type="product">x[]</minimize>', 4),
        ('<maximize type="minimum"><list>x[]</list><coeffs>1 5 3</coeffs></maximize>', 2),
        ('<minimize type="maximum">x[1] sub(x[0],5)</minimize>', 1),
        ('<minimize type="nValues">x[]</minimize>', 2),
    ],
)
def test_objective(write, text, value):
    model = read_xcsp3(write(instance("", objective=text)))
    assert objective_value(model, [2, 1, 2]) == value
    assert model.objective.maximise == text.startswith("<max")


def test_declarations(write):
    variables = """
        <var id="a"> 7 1..2 </var> <var id="b" as="a"/>
        <array id="m" size="[3]"> <domain for="others"> 0 </domain> <domain for="m[1]"> 5 </domain>
        </array> <array id="n" size="[3]" as="m"/> <var id="s" type="symbolic"> up down </var>"""
    table = "<extension><list>a s</list><supports>(7,down)(1,*)</supports></extension>"
    text = instance(table + "<intension>eq(a,b)</intension>", variables)
    annotations = "<annotations><decision> a </decision></annotations></instance>"
    model = read_xcsp3(write(text.replace("</instance>", annotations)))
    ends = {(a, a, 0, 5, 0, 0, 5, 0, s) for a, s in [(7, 1), (1, 0), (1, 1)]}
    assert model_solutions(model) == ends
