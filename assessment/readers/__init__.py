"""Users' CSV and Excel files as clean tables. docs/files.md describes what is accepted.

A file is refused if a boat lands over 20,000 t, a centre over 200,000 t in a day, or an area over
20 million t in a year.
"""

from assessment._core.spelling import spelling_key
from assessment.readers._formats.source import Source, Upload
from assessment.readers._lengths.frequency import read_lengths
from assessment.readers._lengths.records import LENGTH_RECORD_COLUMNS, read_length_records
from assessment.readers._options import ReadOptions, add_read_arguments, read_options
from assessment.readers._problems import FileError, Problem, Problems
from assessment.readers._stock.by_age import (
    read_catch_at_age,
    read_stock_by_age,
    read_survey_at_age,
)
from assessment.readers._stock.by_species import read_landings_by_species, read_lengths_by_species
from assessment.readers._stock.series import read_index, read_stock_landings
from assessment.readers._survey.closed_days import CLOSED_DAYS_COLUMNS, read_closed_days
from assessment.readers._survey.code_lists import (
    CENTRE_COLUMNS,
    GEAR_COLUMNS,
    SPECIES_COLUMNS,
    read_centres,
    read_gears,
    read_species,
)
from assessment.readers._survey.frame_design import (
    read_fishable_days,
    read_frame_activity,
    read_frame_boats,
    read_frame_landings,
)
from assessment.readers._survey.landings import read_landings
from assessment.readers._survey.landings_columns import LANDINGS_COLUMNS
from assessment.readers._tables.headers import Column
from assessment.readers._tables.preview import Preview, read_preview
from assessment.readers._tables.table import Matrix, read_headers, read_matrix, read_table
from assessment.readers._totals.totals import TOTALS_COLUMNS, read_totals
from assessment.readers.account import Account

# What each of the survey's files is searched for.
SURVEY_COLUMNS = {
    "centres": CENTRE_COLUMNS,
    "closed-days": CLOSED_DAYS_COLUMNS,
    "species": SPECIES_COLUMNS,
    "gears": GEAR_COLUMNS,
    "landings": LANDINGS_COLUMNS,
    "lengths": LENGTH_RECORD_COLUMNS,
    "totals": TOTALS_COLUMNS,
}

__all__ = [
    "SURVEY_COLUMNS",
    "Account",
    "Column",
    "FileError",
    "Matrix",
    "Preview",
    "Problem",
    "Problems",
    "ReadOptions",
    "Source",
    "Upload",
    "add_read_arguments",
    "read_catch_at_age",
    "read_centres",
    "read_closed_days",
    "read_fishable_days",
    "read_frame_activity",
    "read_frame_boats",
    "read_frame_landings",
    "read_gears",
    "read_headers",
    "read_index",
    "read_landings",
    "read_landings_by_species",
    "read_length_records",
    "read_lengths",
    "read_lengths_by_species",
    "read_matrix",
    "read_options",
    "read_preview",
    "read_species",
    "read_stock_by_age",
    "read_stock_landings",
    "read_survey_at_age",
    "read_table",
    "read_totals",
    "spelling_key",
]
