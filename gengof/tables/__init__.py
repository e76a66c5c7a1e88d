"""Reads a column of numbers from a file as people save it. Used by the command line.

The steps, one module each: `source` opens the bytes; `text` or `workbook` cuts them into rows;
`preamble` and `layout` find the header and the first row of data; `columns` picks the column;
`body` and `footer` set aside rows that are no data; `numbers` and `groups` convert the cells.
`read` joins them.

Each guess and each row left out is recorded for the report. A file that can be read in two ways
raises `ValueError`, whose message names the flag that settles it.
"""
