"""Users' CSV and Excel files as clean tables. docs/files.md describes what is accepted."""

from assessment.readers._code_lists import read_centres, read_gears, read_species
from assessment.readers._headers import Column
from assessment.readers._landings import read_landings
from assessment.readers._length_records import read_length_records
from assessment.readers._lengths import read_lengths
from assessment.readers._options import ReadOptions, add_read_arguments, read_options
from assessment.readers._problems import FileError, Problem, Problems
from assessment.readers._records import spelling_key
from assessment.readers._series import read_index, read_stock_landings
from assessment.readers._source import Source, Upload
from assessment.readers._table import Matrix, read_headers, read_matrix, read_table

__all__ = [
    "Column",
    "FileError",
    "Matrix",
    "Problem",
    "Problems",
    "ReadOptions",
    "Source",
    "Upload",
    "add_read_arguments",
    "read_centres",
    "read_gears",
    "read_headers",
    "read_index",
    "read_landings",
    "read_length_records",
    "read_lengths",
    "read_matrix",
    "read_options",
    "read_species",
    "read_stock_landings",
    "read_table",
    "spelling_key",
]
