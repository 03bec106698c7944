"""How a file is to be read. These modules decide, and the parsers obey.

1. `file_format` names the format, from the content and the extension.
2. In delimited text, `layout` looks for a table. What is no table must show that it lists edges.
3. `header`, `ends` and `weights` say which row names the columns, and which columns are used.
4. `edge_evidence` refuses a list that is more likely something else, and names any second reading.

Each is a short list of rules, of which the first that applies wins. A keyword goes before them all.
A rule changes nothing and says nothing: it returns a `Decision`, with its doubts.
"""
