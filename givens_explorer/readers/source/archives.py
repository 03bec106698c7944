"""Getting at a file's bytes, through any compression, within the size limit."""

import bz2
import gzip
import lzma
import re
import tarfile
import zipfile
from dataclasses import replace
from io import BytesIO
from pathlib import Path, PurePosixPath
from typing import IO, Any

from ...core.errors import InputError, keyword, note
from ..options import Options
from .limits import admit
from .meter import expect

_CHUNK = 1 << 20  # bytes
_DEEPEST = 5  # archives inside each other
_STREAMS: dict[bytes, Any] = {rb"\x1f\x8b": gzip, rb"BZh\d(1AY|\x17rE)": bz2, rb"\xfd7zXZ": lzma}
_CLUTTER = re.compile(
    r"(?i)(^|/)(__macosx/|\.[^./]|(readme|licen[cs]e|citation)[^/]*$|(meta|ent|rel)\.[^/]*$)"
    r"|\.(html?|md|pdf|png|jpe?g|bib|docx?)$"
)
# Where an archive has several files, the first of these patterns that matches any must match one.
_PREFERRED = (
    r"(^|/)out\.[^/]*$",
    r"(^|/)([^/]+)/\2\.mtx$",
    r"\.(gml|graphml|gexf|net|paj|mtx|edges|edgelist|mat|npy|npz|sif|adjlist)(\.\w+)?$",
    r"(edge|link)[^/]*$",
    r"",
)


def load(path: Path) -> bytes:
    """The bytes of a file."""
    try:
        path = path.expanduser()
        if path.is_dir():
            raise InputError("This is a folder. Name the file in it that holds the data.")
        admit("file", path.stat().st_size)
        with path.open("rb") as stream:
            return stream.read() if path.is_file() else _drain(stream)
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}. Check the path.") from None


def unpack(data: bytes, name: str, options: Options) -> tuple[bytes, str, Options]:
    """The data file inside any archives, its name, and the options that are left for it.

    An .npz and a workbook stay whole.
    """
    admit("file", len(data))
    for depth in range(_DEEPEST):
        if depth > 1:
            expect("inner archives", len(data))
        module = next((module for magic, module in _STREAMS.items() if re.match(magic, data)), None)
        if module:
            data, name = _inflate(module, data), re.sub(r"(?i)\.(gz|bz2|xz)$", "", name)
        elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            archive = zipfile.ZipFile(BytesIO(data))
            files = {item.filename: item for item in archive.infolist() if not item.is_dir()}
            if _is_whole(archive, files):
                return data, name, options
            name, options = _choose(list(files), options)
            data = zip_member(archive, files[name])
        elif data[257:262] == b"ustar":
            with tarfile.open(fileobj=BytesIO(data), mode="r:") as tar:
                members = {item.name: item for item in tar if item.isfile()}
                name, options = _choose(list(members), options)
                admit("unpacked", members[name].size)
                data = _drain(tar.extractfile(members[name]))
        else:
            return data, PurePosixPath(name).name, options
    raise InputError("The archives are nested too deeply. Unpack the data file first.")


def zip_member(archive: zipfile.ZipFile, item: zipfile.ZipInfo) -> bytes:
    """One file of a zip archive."""
    admit("unpacked", item.file_size)
    with open_member(archive, item) as stream:
        return _drain(stream)


def open_member(archive: zipfile.ZipFile, item: zipfile.ZipInfo) -> IO[bytes]:
    if item.flag_bits & 1:
        raise InputError("The archive is encrypted. Unpack it first.")
    return archive.open(item)


def _inflate(module: Any, data: bytes) -> bytes:
    # The size is counted first, so that a small file that unpacks to a huge one takes no memory.
    with module.open(BytesIO(data)) as stream:
        while stream.read(_CHUNK):
            admit("unpacked", stream.tell())
        stream.seek(0)
        return _drain(stream)


def _drain(stream: Any) -> bytes:
    content = BytesIO()
    while chunk := stream.read(_CHUNK):
        content.write(chunk)
        admit("unpacked", content.tell())
    return content.getvalue()


def _is_whole(archive: zipfile.ZipFile, files: dict[str, zipfile.ZipInfo]) -> bool:
    """Whether a zip file is a format of its own that can be read."""
    if "mimetype" in files or "[Content_Types].xml" in files:
        kind = zip_member(archive, files["mimetype"]) if "mimetype" in files else b""
        if b"spreadsheet" in kind or any(file.startswith("xl/") for file in files):
            return True
        raise InputError("This is a document, not a workbook. Save its table as CSV.")
    if any(file.endswith("/data.pkl") for file in files):
        raise InputError("This is a PyTorch pickle, which could run code. Use numpy.save.")
    if any(file.endswith(".iwa") for file in files):
        raise InputError("This is an Apple Numbers document. Export its table as CSV.")
    if "Project_xml" in files or any(file.endswith("cysession.xml") for file in files):
        raise InputError("This is a Gephi or Cytoscape project. Export its graph as GraphML.")
    return bool(files) and all(file.endswith(".npy") for file in files)


def _choose(names: list[str], options: Options) -> tuple[str, Options]:
    """The file that `variable` names, which uses that keyword up, or else the likeliest."""
    if asked := [name for name in names if options.variable in (name, PurePosixPath(name).name)]:
        found, options = asked[:1], replace(options, variable=None)
    names = [name for name in names if not _CLUTTER.search(name)]
    options.account.variables = names
    if not (names or asked):
        raise InputError("The archive holds no data file.")
    if not asked:
        matches = ([n for n in names if re.search(pattern, n, re.I)] for pattern in _PREFERRED)
        found = next(filter(None, matches))
    choose = keyword("variable") + " chooses which one to read."
    if len(found) > 1:
        raise InputError(
            f"The archive holds several data files ({', '.join(found[:6])}). " + choose
        )
    if len(names) > 1:
        options.account.details.append(f"from {found[0]!r}")
        if not asked:
            note(f"Read {found[0]}, of the {len(names)} data files in the archive. " + choose)
    return found[0], options
