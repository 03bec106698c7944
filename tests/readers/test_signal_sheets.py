"""Tables of signals with what people put around them: titles, remarks, notes and ids."""

import pandas as pd
import pytest

import givens_explorer as gx
from givens_explorer.core.errors import collect_notes
from givens_explorer.readers.signals import read_signals
from tests.readers.reading import FAILING


def read(text, labels="ab", **keywords):
    with collect_notes() as notes:
        return read_signals(text.encode(), "t.csv", tuple(labels), **keywords), " ".join(notes)


@pytest.mark.parametrize("name", ["signals-remarks.csv", "signals-title.csv"])
def test_remarks_and_a_title_leave_three_named_signals(name):
    stations = list(gx.read_graph(FAILING / "stations.csv"))
    signals, notes = read((FAILING / name).read_text(), stations)
    right = pd.read_csv(FAILING / "signals-title.csv", skiprows=2, index_col=0).loc[stations]
    assert signals.names == ["morning", "noon", "evening"]
    assert signals.values.tolist() == right.to_numpy().tolist()
    assert ("Left out the column 'Remarks'" in notes) == ("remarks" in name)


@pytest.mark.parametrize(
    "text",
    [
        "Readings\nin °C\n\nnode,dawn,noon\nb,3,4\na,1.5,2",
        "Readings,,\nExported:,2024-01-05,\nnode,dawn,noon\nb,3,4\na,1.5,2",
        "Readings,,\nnode,dawn,noon,remarks\nb,3,4,fog\na,1.5,2,rain",
        "Readings,,\nnode,dawn,noon\n,-,-\nb,3,4\na,1.5,2",
        "Readings,,,\n,node,dawn,noon\n,b,3,4\n,a,1.5,2",
        "Readings,,\ntime,b,a\ndawn,3,1.5\nnoon,4,2\nSource: our own,,",
        "node,dawn,place,noon\nb,3,by the sea,4\na,1.5,,2",
        "node,dawn,noon,remarks\nb,3,4,\na,1.5,2,",
        "node,dawn,,noon\nb,3,,4\na,1.5,,2",
        "node,since,dawn,noon\nb,2024-01-05,3,4\na,2023-11-30,1.5,2",
        "time,b,a\ndawn,3,1.5\nnoon,4,2\nquality,good,poor",
        "Readings,,\ndawn,noon,remarks\n1.5,2,fog\n3,4,",
    ],
)
def test_text_around_the_values_is_left_out(text):
    signals, _ = read(text, nodes="rows" if "fog" in text else None)
    assert signals.values.tolist() == [[1.5, 2], [3, 4]] and signals.names == ["dawn", "noon"]


def test_a_lone_column_keeps_its_heading_under_a_title():
    signals, _ = read("Readings\ndawn\n1.5\n3")
    assert signals.values.tolist() == [[1.5], [3]] and signals.names == ["dawn"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("node,dawn,wet\na,1,40%\nb,2,55%", "'40%', which is not a number"),
        ("node,dawn,noon\na,1,2\nb,3,broken", "'broken', which is not a number"),
        ("node,dawn,noon\na,1,NA\nb,3,NA", "'noon' is empty"),
        ("node,remarks\na,fog\nb,rain", "'fog', which is not a number"),
        ("day,a,b\nMon,1,2\nTue,,\nWed,3,4", "'Tue' is empty"),
        (",2.5\n7.5,4\n3,9.5", "is empty"),
        ("a,,\nb,1,2", "node 'a' .* is empty"),
    ],
)
def test_a_signal_with_a_fault_is_no_remark(text, cause):
    with pytest.raises(gx.InputError, match=cause):
        read(text)


@pytest.mark.parametrize("across", [True, False])
@pytest.mark.parametrize("count", [5, 4, 1])
def test_whole_numbers_far_outside_the_rest_are_ids(across, count):
    sensors = list(gx.read_graph(FAILING / "sensors.csv"))
    table = pd.read_csv(FAILING / "signals-ids.csv")[:count]
    text = table.to_csv(index=False) if across else table.T.to_csv(header=False)
    signals, notes = read(text, sensors)
    assert signals.values.tolist() == table.to_numpy().T.tolist()
    assert signals.nodes == list(table) and "If they are a signal, use names=False" in notes
    assert read(text, sensors, names=False)[0].values.shape == (4, count + 1)


@pytest.mark.parametrize(
    "first", ["70,52,66", "9001,9001,9002", "9001.5,9002,9003", "61,9002,9003"]
)
def test_other_first_rows_are_signals(first):
    signals, _ = read(f"{first}\n61.5,58,64\n60,57.5,63\n62,55,64.5\n59,56,62", range(3))
    assert signals.values.shape == (3, 5)


def test_numbered_nodes_may_come_last():
    signals, _ = read("dawn,noon,node\n5,6,2\n1.5,2,0\n3,4,1", range(3))
    assert signals.values.tolist() == [[1.5, 2], [3, 4], [5, 6]]
    wide, _ = read("1.5," * 9 + "b\n" + "2.5," * 9 + "a")
    assert wide.values.tolist() == [[2.5] * 9, [1.5] * 9]


def test_one_more_signal_than_nodes_needs_no_names():
    signals, _ = read("1.5,2\n7,4\n3,9.5", range(2))
    assert signals.values.tolist() == [[1.5, 7, 3], [2, 4, 9.5]]


@pytest.mark.parametrize("nodes", [8, 16])
def test_hours_are_not_taken_for_the_nodes_of_another_graph(nodes):
    text = "hour,Brest,Vannes\n" + "".join(f"{hour},280.5,281.5\n" for hour in range(24))
    with pytest.raises(gx.InputError, match=f"names none of the {nodes} nodes"):
        read(text, range(nodes))


def test_empty_names_are_counted_and_an_unknown_one_is_said_once():
    text = "node,dawn\nBrest,1.5\n,3\n,5\nRennes,2\nRennes,4\nSt Malo,1\nPléven,7\n"
    with pytest.raises(gx.InputError, match=r"no node 'Rennes'\. It leaves 2 node names empty\."):
        read(text, ("Brest", "St Malo", "Pléven"))
