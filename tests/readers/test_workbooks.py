"""What a workbook holds beyond a table's text: errors, formulas, hidden sheets, stray cells."""

import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pytest
from python_calamine import CalamineWorkbook

import givens_explorer as gx
from givens_explorer.readers.formats.workbooks import tabs, xlsx
from givens_explorer.readers.signals import read_signals
from tests.readers.reading import FAILING, ods, ods_row, read_any, saved, spelled

HEADER = ["source", "target", "weight"]
PATH = "a-b, b-c 2, c-d 3"


def workbook(rows, **cells):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for address, value in cells.items():
        book.active[address] = value
    return saved(book.save)


def edited(data, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as given,
        zipfile.ZipFile(out := io.BytesIO(), "w") as made,
    ):
        for name in given.namelist():
            made.writestr(name, given.read(name).replace(old, new))
    return out.getvalue()


def test_an_error_in_a_table_is_refused_by_its_cell():
    with pytest.raises(gx.InputError, match=r"Line 2, column 4: '#DIV/0!' is not.*cell D2"):
        gx.read_graph(FAILING / "error-cell.xlsx")


@pytest.mark.parametrize("cell", ["C3", "B3", "A2"])
@pytest.mark.parametrize(
    ("value", "cause"), [("#REF!", "the error '#REF!'"), ("=1+1", "no stored value. Open .* save")]
)
def test_a_failed_weight_or_node_is_refused(cell, value, cause):
    data = workbook([HEADER, ["a", "b", 1], ["b", "c", 2]], **{cell: value})
    with pytest.raises(gx.InputError, match=f"The cell {cell} holds .*{cause}"):
        read_any(data)


def test_a_failed_cell_of_a_matrix_or_a_signal_is_refused():
    with pytest.raises(gx.InputError, match="cell A1 holds the error '#NUM!'"):
        read_any(workbook([["#NUM!", 0], [0, 1]]), kind="matrix")
    with pytest.raises(gx.InputError, match="cell A1 holds a formula"):
        read_signals(workbook([["=1", "=2"], [3, 4], [5, 6]]), "s.xlsx", range(3))


def test_a_failed_cell_that_is_not_used_is_only_noted(notes):
    data = workbook([[*HEADER, "check"], ["a", "b", 1, "#VALUE!"], ["b", "c", 2, "fine"]])
    assert spelled(read_any(data)) == "a-b, b-c 2"
    assert notes == ["file: The cell D2 holds the error '#VALUE!'."]


def test_formulas_count_only_once_they_are_computed():
    data = (FAILING / "formulas.xlsx").read_bytes()
    for never_computed in data, edited(data, b"<v />", b"<v>0</v>"):
        with pytest.raises(gx.InputError, match=r"C2 holds a formula.*one of 3.*Open .* save it"):
            read_any(never_computed)
    assert spelled(read_any(edited(data, b"<v />", b"<v>4</v>"))) == "a-b 4, b-c 4, c-d 4"
    one_zero = edited(edited(data, b"2*2</f><v />", b"2*2</f><v>0</v>"), b"<v />", b"<v>4</v>")
    assert spelled(read_any(one_zero)) == "b-c 4, c-d 4, a"


def test_a_name_may_start_with_a_comment_mark(notes):
    graph = gx.read_graph(FAILING / "comment-marks.xlsx")
    assert list(graph) == ["a", "b", "c", "d", "#1", "% change", "//srv"]
    assert graph.number_of_edges() == 6 and not notes
    assert spelled(read_any(b'[["% a", "b"], ["b", "//c"], ["//c", "% a"]]')).count("-") == 3


def test_a_mark_on_a_lone_cell_or_a_header_is_still_a_comment():
    rows = [["# from the survey"], ["# from", "to", "weight"], ["a", "b", 1], ["b", "c", 2]]
    assert spelled(read_any(workbook(rows))) == "a-b, b-c 2"


def test_a_hidden_sheet_is_read_only_if_asked_for():
    assert spelled(gx.read_graph(FAILING / "hidden-sheet.xlsx")) == "x-y"
    assert spelled(gx.read_graph(FAILING / "hidden-sheet.xlsx", variable="Old")) == PATH


def test_a_stray_cell_is_left_out_by_name(notes):
    assert spelled(read_any(workbook([[0, 2, 0], [2, 0, 1], [0, 1, 0]], XFD9="x"))) == "0-1 2, 1-2"
    assert notes == ["file: Left out 1 cell far beside the table, starting at XFD9."]


def test_opendocument_has_errors_formulas_and_hidden_sheets_too():
    edges = ods_row(*HEADER) + ods_row("a", "b", 2)
    assert spelled(read_any(ods(Hidden=edges, Shown=ods_row("x", "y")))) == "x-y"
    for cell, cause in {
        '<table:table-cell calcext:value-type="error" office:value-type="string" '
        'office:string-value=""><text:p>#DIV/0!</text:p></table:table-cell>': "the error '#DIV/0!'",
        '<table:table-cell table:formula="of:=1+1"/>': "a formula",
    }.items():
        with pytest.raises(gx.InputError, match=f"cell C3 holds {cause}"):
            read_any(ods(Edges=edges + ods_row("b", "c", cell)))


def test_opendocument_runs_are_spelled_out_and_remarks_are_no_text():
    zeros = '<table:table-cell table:number-columns-repeated="2" office:value="0"/>'
    one = '<table:table-cell office:value="1"><office:annotation><text:p>sure?</text:p>'
    one += "</office:annotation><text:p>100%</text:p></table:table-cell>"
    table = ods_row(zeros, one, repeats=2) + ods_row(1, 1, 0)
    assert spelled(read_any(ods(Table=table))) == "0-2, 1-2"


def test_in_the_old_format_a_gap_is_said_to_be_perhaps_an_error(notes):
    assert spelled(gx.read_graph(FAILING / "error-cell.xls")) == "a-b, b-c 2"
    assert "The cell D2 was read as empty" in notes[0] and "save as .xlsx" in notes[0]


def test_values_are_spelled_as_calamine_reads_them():
    moment = datetime.datetime(2020, 1, 31, 5, 30)
    values = [0.1 + 0.2, -3, 1e300, True, "é <&>", moment, moment.date(), moment.time()]
    data = workbook([[*values, datetime.timedelta(hours=30)]])
    [theirs] = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()
    [tab] = xlsx.tabs(zipfile.ZipFile(io.BytesIO(data)))
    assert [text for *_, text in tab.cells()] == list(map(tabs.spelled, theirs))


def test_complex_entries_may_have_spaces():
    matrix = read_any(workbook([["0.6 + 0i", "0.8i"], ["0 + 0.8i", 0.6]]))
    assert np.allclose(matrix, [[0.6, 0.8j], [0.8j, 0.6]])
