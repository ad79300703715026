"""What the GraphML, GEXF and GML specifications allow, and what common programs write."""

import pytest

from planner.core.errors import InputError
from planner.ingest.formats.graph_xml import read_xml
from tests.ingest.reading import edges_in, inputs_in, ties_of, warnings_of, weights_of

NODES = '<node id="ana"/><node id="ben"/><node id="cy"/>'


def graphml(keys, body):
    return (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:yworks">'
        f'{keys}<graph edgedefault="directed">{body}</graph></graphml>'
    )


def edge(source, target, **values):
    data = "".join(f'<data key="{key}">{value}</data>' for key, value in values.items())
    return f'<edge source="{source}" target="{target}">{data}</edge>'


def gexf(attributes, edges, default="directed"):
    return (
        f'<gexf><graph defaultedgetype="{default}">'
        '<attributes class="node"><attribute id="0" title="weight"><default>99</default>'
        f'</attribute></attributes><attributes class="edge">{attributes}</attributes>'
        f"<nodes>{NODES}</nodes><edges>{edges}</edges></graph></gexf>"
    )


def valued(source, target, *values, key="0"):
    cells = "".join(f'<attvalue for="{key}" value="{value}"/>' for value in values)
    return f'<edge source="{source}" target="{target}"><attvalues>{cells}</attvalues></edge>'


def columns_of(text):
    (table,) = read_xml("graph", text)
    return {name: [row.cell(n) for row in table.head] for n, name in enumerate(table.names)}


@pytest.mark.parametrize(
    "key",
    [
        'id="strength" for="all" attr.name="Weight" attr.type="float"',
        'id="strength" attr.name="weight" attr.type="int"',
        'id="strength" for="edge" attr.name="weight"',
        'id="strength"',
    ],
)
def test_a_graphml_key_and_its_default_apply_to_edges(tmp_path, key):
    body = NODES + edge("ana", "ben", strength="\n 7 ") + edge("ben", "cy")
    edges = edges_in(tmp_path, graphml(f"<key {key}><default>3</default></key>", body))
    assert weights_of(edges) == {("ana", "ben"): 7, ("ben", "cy"): 3}


def test_keys_of_one_name_are_one_column_and_any_value_beats_a_default(tmp_path):
    keys = (
        '<key id="a" for="edge" attr.name="weight" attr.type="long"><default>4</default></key>'
        '<key id="b" for="edge" attr.name="weight" attr.type="double"/>'
        '<key id="c" for="node" attr.name="weight" attr.type="long"><default>9</default></key>'
    )
    body = NODES + edge("ana", "ben", a=2) + edge("ben", "cy", b=0.5) + edge("cy", "ana")
    edges = edges_in(tmp_path, graphml(keys, body))
    assert weights_of(edges) == {("ana", "ben"): 2, ("ben", "cy"): 0.5, ("cy", "ana"): 4}


def test_a_weight_of_nan_is_a_missing_one(tmp_path):
    key = '<key id="w" for="edge" attr.name="weight" attr.type="double"/>'
    body = NODES + edge("ana", "ben", w="NaN") + edge("ben", "cy", w=2)
    assert weights_of(edges_in(tmp_path, graphml(key, body))) == {
        ("ana", "ben"): 1,
        ("ben", "cy"): 2,
    }


@pytest.mark.parametrize("key", ['attr.name="screen_name"', 'for="node" attr.name="id"'])
def test_long_numbers_that_name_graphml_nodes_keep_their_digits(tmp_path, key):
    ids = "1450000000000000001", "1450000000000000002"
    nodes = "".join(
        f'<node id="n{n}"><port name="p"><data key="k">0</data></port>'
        f'<data key="k">{each}</data></node>'
        for n, each in enumerate(ids)
    )
    text = graphml(f'<key id="k" {key} attr.type="long"/>', nodes + edge("n0", "n1"))
    assert ties_of(edges_in(tmp_path, text)) == {ids}


@pytest.mark.parametrize(
    "drawing",
    [
        "<y:ShapeNode><y:NodeLabel> </y:NodeLabel><y:NodeLabel>{}<y:LabelModel/>\n</y:NodeLabel>"
        "<y:NodeLabel>a note</y:NodeLabel></y:ShapeNode>",
        "<y:Label><y:Label.Text><![CDATA[{}]]></y:Label.Text></y:Label>",
        '<y:List><y:Label Text="{}"/><y:node/></y:List>',
    ],
)
@pytest.mark.parametrize(("column", "tie"), [("note", ("zoë", "ben")), ("username", ("u0", "u1"))])
def test_yed_labels_name_nodes_that_no_attribute_names(tmp_path, drawing, column, tie):
    keys = f'<key id="g" for="node" yfiles.type="nodegraphics"/><key id="k" attr.name="{column}"/>'
    nodes = "".join(
        f'<node id="n{n}"><data key="g">{drawing.format(name)}</data>'
        f'<data key="k">u{n}</data></node>'
        for n, name in enumerate(["Zoë", "Ben"])
    )
    assert ties_of(edges_in(tmp_path, graphml(keys, nodes + edge("n0", "n1")))) == {tie}


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('<hyperedge><endpoint node="ana"/><endpoint node="cy"/></hyperedge>', "hyperedges"),
        ('<edge source="ana"/>', "source or target"),
        ("<node/>", "lacks its id"),
        ('<node id="team"><graph><node id="dee"/></graph></node>', "groups of nodes"),
    ],
)
def test_graphml_that_is_no_plain_graph_is_refused(tmp_path, body, cause):
    with pytest.raises(InputError, match=cause):
        edges_in(tmp_path, graphml("", NODES + edge("ana", "ben") + body))


def test_two_attributes_with_one_key_id_are_refused(tmp_path):
    keys = '<key id="k" attr.name="weight"/><key id="k" for="edge" attr.name="year"/>'
    with pytest.raises(InputError, match="share a key's id"):
        edges_in(tmp_path, graphml(keys, edge("ana", "ben", k=2019)))


def test_a_long_default_on_many_edges_is_refused(tmp_path):
    key = f'<key id="k" for="edge"><default>{"x" * 2**19}</default></key>'
    with pytest.raises(InputError, match="defaults filled in"):
        edges_in(tmp_path, graphml(key, edge("ana", "ben") * 2100))


def test_attributes_of_edges_stay_as_columns():
    keys = '<key id="t" attr.name="type"/><key id="r" for="edge" attr.name="Relationship"/>'
    columns = columns_of(graphml(keys, edge("ana", "ben", t="retweet", r="Mentions")))
    assert columns["Relationship"] == ["Mentions"]
    assert (columns["type"], columns["edge type"]) == (["directed"], ["retweet"])
    edges = valued("ana", "ben", "reply") + '<edge source="ben" target="cy" type="quote"/>'
    columns = columns_of(gexf('<attribute id="0" title="type"/>', edges, "undirected"))
    assert (columns["type"], columns["edge type"]) == (["undirected"] * 2, ["reply", "quote"])


@pytest.mark.parametrize("title", ["weight", "Weight"])
def test_a_gexf_default_fills_in_where_an_edge_has_no_value(tmp_path, title):
    attribute = f'<attribute id="0" title="{title}" type="float"><default>2.5</default></attribute>'
    edges = (
        valued("ana", "ben", 6)
        + valued("ben", "cy")
        + '<edge source="cy" target="ana" weight="4"/>'
    )
    found = weights_of(edges_in(tmp_path, gexf(attribute, edges)))
    assert found == {("ana", "ben"): 6, ("ben", "cy"): 2.5, ("cy", "ana"): 4}


def test_gexf_weights_that_change_over_time_are_read_with_a_warning(tmp_path):
    edges = edges_in(tmp_path, gexf("", valued("ana", "ben", 3, 8, key="weight")))
    assert weights_of(edges) == {("ana", "ben"): 3}
    assert "changes over time" in warnings_of(edges)


@pytest.mark.parametrize(
    ("node", "end"),
    [
        ("id {id}", "{id}"),
        ('id "{id}"', '"{id}"'),
        ("id 0{id} graphics [ id 5 ]", "+{id}.0"),
        ('note "id 1 ]" id {n} name {id}', "{n}"),
    ],
)
def test_long_gml_ids_keep_their_digits(tmp_path, node, end):
    ids = [str(1234567890123456789 + n) for n in range(3)]
    nodes = "".join(f"node [ {node.format(id=each, n=n)} ]\n" for n, each in enumerate(ids))
    a, b, c = (end.format(id=each, n=n) for n, each in enumerate(ids))
    ties = f"edge [ source {c} target {a} weight 2 ] edge [ source {a}\ntarget\n{b} weight 1e-1 ]"
    edges = edges_in(tmp_path, f"graph [ directed 1\n# id 8\n{nodes}{ties} ]")
    assert weights_of(edges) == {(ids[2], ids[0]): 2, (ids[0], ids[1]): 0.1}


@pytest.mark.parametrize(
    ("source", "target", "ties"),
    [
        ("none", "standard", {("ana", "ben")}),
        ("delta", "none", {("ben", "ana")}),
        ("standard", "standard", {("ana", "ben"), ("ben", "ana")}),
        ("none", "none", {("ana", "ben")}),
    ],
)
def test_yeds_arrowheads_give_the_direction(tmp_path, source, target, ties):
    drawing = f'<y:PolyLineEdge><y:Arrows source="{source}" target="{target}"/></y:PolyLineEdge>'
    keys = '<key id="d" for="edge" yfiles.type="edgegraphics"/>'
    edges = edges_in(tmp_path, graphml(keys, NODES + edge("ana", "ben", d=drawing)))
    assert ties_of(edges) == ties
    assert ("without arrowheads" in warnings_of(edges)) == (source == target == "none")


def test_gexf_ids_that_count_with_a_decimal_point_give_way_to_labels(tmp_path):
    nodes = '<node id="0.0" label="ana"/><node id="1.0" label="ben"/>'
    text = gexf("", '<edge source="1.0" target="0.0"/>').replace(NODES, nodes)
    assert ties_of(edges_in(tmp_path, text)) == {("ben", "ana")}


@pytest.mark.parametrize("content", [b"\x9c\xe3 k\xf0\x7f\xa1q", b"404: Not Found"])
def test_a_damaged_graph_file_is_not_read_as_text(tmp_path, content):
    with pytest.raises(InputError, match="not the GRAPHML file"):
        inputs_in(tmp_path, {"net.graphml": content})
    assert len(ties_of(inputs_in(tmp_path, {"net.graphml": "a,b\nb,c\nc,a\n"}).edges)) == 3
