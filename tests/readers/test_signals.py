import gzip
import io

import numpy as np
import pandas as pd
import pytest
from scipy import io as scipy_io

from givens_explorer.core.errors import InputError, collect_notes
from givens_explorer.readers.signals import read_signals
from tests.readers.reading import FAILING

NODES = "Brest", "St Malo", "Pléven"
VALUES = np.array([[1.5, 2], [3, 4], [5, -6]])
FRAME = pd.DataFrame(VALUES, NODES, ["dawn", "noon"]).iloc[[2, 0, 1]]


def read(content, labels=NODES, name="t.csv", **keywords):
    with collect_notes() as notes:
        data = content.encode() if isinstance(content, str) else content
        return read_signals(data, name, labels, **keywords), " ".join(notes)


def written(save):
    save(file := io.BytesIO())
    return file.getvalue()


NAMED = {
    "csv": lambda frame: frame.to_csv(),
    "semicolons": lambda frame: frame.to_csv(sep=";", decimal=",").encode("cp1252"),
    "tabs": lambda frame: frame.to_csv(sep="\t").encode("utf-16"),
    "R": lambda frame: frame.to_csv(sep=" ", index_label=False, quoting=2),
    "gzip": lambda frame: gzip.compress(frame.to_csv().encode()),
    "json": lambda frame: frame.to_json(),
    "split": lambda frame: frame.to_json(orient="split"),
    "records": lambda frame: frame.reset_index().to_json(orient="records"),
    "workbook": lambda frame: written(frame.to_excel),
}


@pytest.mark.parametrize("frame", [FRAME, FRAME.T], ids=["rows", "columns"])
@pytest.mark.parametrize("form", NAMED)
def test_nodes_are_matched_by_name_in_every_form(form, frame):
    signals, _ = read(NAMED[form](frame))
    assert signals.values.tolist() == VALUES.tolist() and signals.names == ["dawn", "noon"]
    assert read(signals.csv())[0].values.tolist() == VALUES.tolist()


BARE = {
    "text": lambda x: written(lambda file: np.savetxt(file, x)),
    "npy": lambda x: written(lambda file: np.save(file, x)),
    "npz": lambda x: written(lambda file: np.savez(file, t=np.arange(7), x=x)),
    "mat": lambda x: written(lambda file: scipy_io.savemat(file, {"x": x})),
    "mtx": lambda x: written(lambda file: scipy_io.mmwrite(file, x)),
    "json": lambda x: str(x.tolist()),
    "pandas": lambda x: pd.DataFrame(x).to_csv(),
}


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize("form", BARE)
def test_bare_numbers_go_by_position_and_that_is_said(form, across):
    values = np.arange(24.0).reshape(3, 8) ** 2 % 7 - 0.5
    signals, notes = read(BARE[form](values.T if across else values))
    assert signals.values.tolist() == values.tolist() and signals.across == across
    assert "names no node" in notes


@pytest.mark.parametrize(
    ("text", "nodes", "expected"),
    [
        ("node,value\n2,7\n0,8\n1,9", range(3), [[8], [9], [7]]),
        ("2,7\n0,8\n1,9", range(3), [[8], [9], [7]]),
        ("2\n0\n1", range(3), [[2], [0], [1]]),
        ("t,3,1,2\n1,7,8,9\n2,4,5,6", (1, 2, 3), [[8, 5], [9, 6], [7, 4]]),
        ("# b a\n1 2\n3 4\n5 6", "ab", [[2, 4, 6], [1, 3, 5]]),
        ("Weather\ndate,time,b,a\n1 May,9:00,1,2", "ab", [[2], [1]]),
        (",name,x\n0,b,1\n1,a,2", "ab", [[2], [1]]),
        ('{"b": 1, "a": 2}', "ab", [[2], [1]]),
        ('"(0, 1)",1\n"(0, 0)",2', [(0, 0), (0, 1)], [[2], [1]]),
        ("b,1+2j\na,3", "ab", [[3], [1 + 2j]]),
        ("x,y,name\n1,3,b\n2,4,a", "ab", [[2, 4], [1, 3]]),
        ("NA,1\nUS,2", ("US", "NA"), [[2], [1]]),
    ],
)
def test_layouts(text, nodes, expected):
    assert read(text, tuple(nodes))[0].values.tolist() == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("hour,a,b\n0,1,2", "no values for the node 'c'"),
        ("hour,a,b,c,z\n0,1,2,3,4", "graph has no node 'z'"),
        ("z,a,b,c\n7.5,1,2,3\n6.5,1,2,3", "graph has no node 'z'"),
        ("z,7\na,1\nb,2\nc,3", "graph has no node 'z'"),
        ("x,1\ny,2\nz,3", "no nodes 'x', 'y' and 'z'"),
        ("x,y,z\n1,2,3\n4,5,6\n7,8,9\n1,1,1\n2,2,2", "no nodes 'x', 'y' and 'z'"),
        ("id,v\n10,1\n20,2\n30,3", "no nodes '10', '20' and '30'"),
        ("a,1\nb,2\nc,3\nb,4", "repeats the node 'b'"),
        ("day,a,b,c\nMon,1,,3", "node 'b' in the signal 'Mon' is empty"),
        ("day,a,b,c\nMon,1,2", "node 'c' in the signal 'Mon' is empty"),
        ("a,1\nb,NaN\nc,3", "node 'b' .* is empty"),
        ("a,1\nb,inf\nc,3", "not finite"),
        ("a,1\nb,warm\nc,3", "'warm', which is not a number"),
        ("a,b,c", "no signal"),
        ("1,2\n3,4", "2 rows and 2 columns"),
        ("graph [ node [ id 1 ] ]", "a graph in GML"),
    ],
)
def test_what_does_not_fit_is_named(text, cause):
    with pytest.raises(InputError, match=f"t.csv: .*{cause}"):
        read(text, tuple("abc"))


def test_each_guess_is_said_and_can_be_overruled():
    rows, notes = read("5,2\n3,9", tuple("ab"))
    assert "nodes='columns'" in notes
    assert (
        read("5,2\n3,9", tuple("ab"), nodes="columns")[0].values.tolist() == rows.values.T.tolist()
    )
    assert read("z,7\na,1\nb,2", tuple("ab"), names=True)[0].values.tolist() == [[1], [2]]
    with pytest.raises(InputError, match="no node 'hour'"):
        read("hour,a,b\n0,1,2", tuple("ab"), names=False)


def test_names_that_look_like_formulas_are_written_as_text_and_read_back():
    signals, _ = read("node,@x\n=a,1\n-b,-2", ("-b", "=a"))
    assert signals.csv() == b"node,'@x\r\n'=a,1.0\r\n'-b,-2.0\r\n"
    assert read(signals.csv(), ("-b", "=a"))[0].csv() == signals.csv()


def test_times_after_the_nodes_name_the_signals_and_remarks_are_left_out():
    text = "St Malo,Brest,Pléven,hour,remarks\n3,1.5,5,6,\n4,2,-6,12,fog\n"
    signals, notes = read(text)
    assert signals.values.tolist() == VALUES.tolist() and signals.names == ["hour 6", "hour 12"]
    assert notes == "t.csv: Left out the column 'remarks', which holds no number."
    with pytest.raises(InputError, match="no node 'Rennes'"):
        read(text.replace("hour", "Rennes"))


def test_names_match_in_another_case_unless_case_tells_nodes_apart():
    signals, notes = read("t,BERT,ANNA\n0,1,2\n1,3,4", ("Anna", "Bert"))
    assert signals.values.tolist() == [[2, 4], [1, 3]] and "'BERT' to 'Bert'" in notes
    with pytest.raises(InputError, match=r"node 'a'. The graph has no node 'B'"):
        read("A,1\nb,2\nB,3", tuple("aAb"))
    signals, notes = read("T,t,u\n0,1,2\n1,3,4", tuple("tu"))  # T heads the times
    assert signals.values.tolist() == [[1, 3], [2, 4]] and not notes


@pytest.mark.parametrize("nodes", [tuple("ab"), (11, 12)])
def test_signals_for_more_regions_than_the_graph_has_are_told_the_way_out(nodes):
    rows = "".join(f"{name},0.5,1.5\n" for name in (*nodes, *range(20, 30)))
    with pytest.raises(InputError, match=r"no nodes '20'.*Delete.*Or add them to the graph"):
        read("region,x,y\n" + rows, nodes)


@pytest.mark.parametrize("heading", ["id", "Index", "code", "station_id", "stationID"])
@pytest.mark.parametrize(
    "text",
    [
        "name,{},dawn,noon\nb,7,3,4\na,9,1.5,2",
        "name,dawn,noon,{}\nb,3,4,X7\na,1.5,2,X9",
        "dawn,{},noon\n1.5,9,2\n3,7,4",
    ],
)
def test_a_column_of_ids_is_no_signal(text, heading):
    signals, notes = read(text.format(heading), tuple("ab"), nodes="rows")
    assert signals.values.tolist() == [[1.5, 2], [3, 4]] and signals.names == ["dawn", "noon"]
    assert f"Left out the column '{heading}'" in notes


def test_an_index_that_is_measured_stays_a_signal():
    assert read("name,index,humid\na,0.5,1\nb,2,3", tuple("ab"))[0].names == ["index", "humid"]
    assert read("name,index\na,1\nb,2", tuple("ab"))[0].names == ["index"]


def test_numeric_ids_above_the_columns_are_named_and_can_be_kept():
    data, nodes = (FAILING / "sensors-speed.csv").read_bytes(), (0, 1, 2, 3)
    assert "If it holds the nodes' ids, use names=True" in read(data.replace(b"500", b""), nodes)[1]
    signals, _ = read(data, nodes, names=True)
    assert signals.values.shape == (4, 6) and signals.values[1, 0] == 60.2
    assert signals.csv().startswith(b"signal,500317,500102,500944,500230\r\n1,61.5,")
    assert read(signals.csv(), nodes)[0].csv() == signals.csv()


@pytest.mark.parametrize("corner", ["", "time"])
def test_numeric_ids_beside_a_column_of_times_are_no_signal(corner):
    signals, notes = read(f"{corner},507,301\n8:00,1.5,2\n9:00,3,4\n10:00,5,6", (0, 1))
    assert signals.values.tolist() == [[1.5, 3, 5], [2, 4, 6]] and signals.nodes == ["507", "301"]
    assert "Read the first row as ids" in notes


def test_the_signals_are_neither_the_graph_nor_its_coordinates():
    city, stations = FAILING / "city.npz", FAILING / "stations.mat"
    for path, right in (
        (city, np.load(city)["data"]),
        (stations, scipy_io.loadmat(stations)["Data"]),
    ):
        assert right.shape == (6, 9)
        assert np.array_equal(read(path.read_bytes(), range(6))[0].values, right)
    arrays = {"adj": np.eye(6), "coords": np.ones((6, 2)), "wind": np.arange(6.0)}
    assert read(written(lambda f: np.savez(f, **arrays)), range(6))[0].values[5] == 5


@pytest.mark.parametrize("other", [(6, 6), (6, 2), (6, 9)])
def test_where_the_array_is_not_plain_all_are_listed(other):
    data = written(lambda file: np.savez(file, first=np.zeros(other), second=np.ones((6, 9))))
    with pytest.raises(InputError, match=r"first \(6, .\), second \(6, 9\). variable= chooses"):
        read(data, range(6))
    assert read(data, range(6), variable="second")[0].values.sum() == 54
