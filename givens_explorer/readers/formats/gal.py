"""GAL, the neighbours of regions as GeoDa and PySAL write them."""

from ...core.errors import InputError
from ...core.plurals import counted
from ..options import Options
from ..records import Records
from ..table.splitting import numbered_lines
from ..wording import shown


def parse(text: str, options: Options) -> Records:
    """The number of regions. Then for each, a line of its id and count, and one of neighbours."""
    lines = ((number, line.split()) for number, line in numbered_lines(text))
    _, heading = next(lines)
    announced = heading[0] if len(heading) == 1 else heading[1]  # GeoDa puts a 0 first
    regions: list[tuple[int, str, list[str]]] = []
    for number, words in lines:
        if len(words) != 2 or not words[1].isdecimal():
            raise InputError(f"Line {number}: GAL needs a region and its number of neighbours.")
        region, count = words[0], int(words[1])
        number, neighbours = next(lines, (number, [])) if count else (number, [])
        if len(neighbours) != count:
            raise InputError(f"Line {number}: Expected {counted(count, 'neighbour')}.")
        regions.append((number, region, neighbours))
    records = Records(directed=True, limit=options.max_dimension)
    for _, region, _ in regions:
        records.node(region)
    if not announced == str(len(regions)) == str(len(records.ids)):
        raise InputError(
            f"The GAL file announces {shown(announced)} regions, but has {len(records.ids)}."
        )
    for number, region, neighbours in regions:
        for other in neighbours:
            if other not in records.ids:
                raise InputError(f"Line {number}: {shown(other)} is no region of this GAL file.")
            records.edge(region, other, None, number)
    return records
