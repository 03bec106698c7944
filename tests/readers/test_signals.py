import gzip
import io

import numpy as np
import pandas as pd
import pytest
from scipy import io as scipy_io

from givens_explorer.core.errors import InputError, collect_notes
from givens_explorer.readers.signals import read_signals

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
        ("A,1\nb,2\nc,3", "node 'a'. The graph has no node 'A'"),
        ("t,A,B,C\n0,1,2,3\n1,4,5,6\n2,7,8,9", "no nodes 'A', 'B' and 'C'"),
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
