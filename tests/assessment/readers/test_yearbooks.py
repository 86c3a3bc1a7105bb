"""Totals as yearbooks print them. Every figure is invented."""

import pytest

from assessment.readers import FileError, ReadOptions, read_totals
from tests.assessment.readers.files import sheets, text_file, told

MONTHS = {
    "English": "January February March April May June July August September October November "
    "December",
    "Spanish": "Enero Febrero Marzo Abril Mayo Junio Julio Agosto Setiembre Octubre Noviembre "
    "Diciembre",
    "Portuguese": "Janeiro Fevereiro Março Abril Maio Junho Julho Agosto Setembro Outubro "
    "Novembro Dezembro",
    "French": "janvier février mars avril mai juin juillet août septembre octobre novembre "
    "décembre",
    "short Spanish": "ENE FEB MAR ABR MAY JUN JUL AGO SEP OCT NOV DIC",
    "short Portuguese": "Jan Fev Mar Abr Mai Jun Jul Ago Set Out Nov Dez",
    "short French": "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    "numbers": "1 2 3 4 5 6 7 8 9 10 11 12",
}


def tonnes(file, by=("species", "year", "month"), options=None, **said):
    table = read_totals(text_file(file) if isinstance(file, str) else file, options, **said)
    return (table.groupby(list(by))["landings_kg"].sum() / 1000).to_dict()


@pytest.mark.parametrize("language", MONTHS)
def test_months_are_read_down_and_across(language):
    names = MONTHS[language].split()
    down = "".join(f"2020,{name},SAR,{n}\n" for n, name in enumerate(names, 21))
    across = f"year,species,{','.join(names)}\n2020,SAR,{','.join(map(str, range(21, 33)))}"
    expected = {("SAR", 2020, month): month + 20 for month in range(1, 13)}
    assert tonnes(f"year,month,species,tonnes\n{down}") == expected
    assert tonnes(across) == expected


def test_a_misspelt_month_is_named_and_a_species_called_oct_is_no_month():
    with pytest.raises(FileError, match="'Mrach'"):
        tonnes("year,species,Jan,Feb,Mrach,Apr,May\n2020,SAR,1,2,3,4,5")
    found = tonnes("Year,SAR,OCT,MAC\n2020,1,2,3", ["species"], area="North")
    assert found == {"SAR": 1, "OCT": 2, "MAC": 3}


@pytest.mark.parametrize(
    "text",
    [
        "year,species,Jan,Feb,Mar,Total\n2020,SAR,5,-,5,10",
        "year,species,Jan,Feb,Total\n2020,SAR,5,-,5\n2021,SAR,1,2,3\nTotal,,6,2,8",
        "species,Jan 2020,Feb 2020,Total\nSAR,5,-,5",
        "year,species,Jan,Feb,Mar\n2020,SAR,5,–,5\n2020,MAC,1,2,3\n2020,Total,6,2,8",
        "year,month,species,t\n2020,1,SAR,5\n2020,2,SAR,-\n2020,3,SAR,5\n2020,Total,SAR,10",
    ],
)
def test_a_dash_is_nil_where_a_total_shows_it(text):
    assert tonnes(text)["SAR", 2020, 2] == 0


@pytest.mark.parametrize("rest", ["5,-,5,", "5,-,5,15", "5,,5,10", "5,NA,5,10"])
def test_a_gap_stays_unknown_otherwise(rest):
    assert len(tonnes(f"year,species,Jan,Feb,Mar,Total\n2020,SAR,{rest}")) == 2


def test_one_row_whose_total_disagrees_keeps_its_dash_unknown_and_is_named():
    rows = "\n".join(f"2020,S{n},5,-,5,{total}" for n, total in enumerate((10, 10, 10, 40)))
    text = f"year,species,Jan,Feb,Mar,Total\n{rows}"
    assert [key[0] for key, kg in tonnes(text).items() if kg == 0] == ["S0", "S1", "S2"]
    assert "sum of its parts in row 5" in told(read_totals, text_file(text)).notes


def test_the_user_may_declare_dashes_and_absent_species_nil():
    assert tonnes("year,species,Jan,Feb\n2020,SAR,5,-", dash_is_nil=True)["SAR", 2020, 2] == 0
    rows = ["1,SAR,5", "1,MAC,2", "2,SAR,6", "4,MAC,NA", "4,SAR,1"]
    text = "year,month,species,t\n" + "".join(f"2020,{row}\n" for row in rows)
    table = read_totals(text_file(text), absent_is_nil=True)
    declared = table.loc[table["declared_nil"], ["species", "month", "landings_kg"]]
    # Nothing was reported for March, and April's mackerel is said to be unknown.
    assert declared.to_numpy().tolist() == [["MAC", 2, 0]]
    assert "--absent-is-nil" in told(read_totals, text_file(text)).notes


def test_a_species_with_a_yearly_figure_gets_no_nil_months():
    text = "year,month,species,t\n2020,1,SAR,5\n2020,,MAC,24"
    assert len(read_totals(text_file(text), absent_is_nil=True)) == 2


@pytest.mark.parametrize(
    "name",
    [
        *("Total", "TOTAL FISH", "Grand total", "Sub-total", "TOTAL PECES", "Total général"),
        *("Jumlah", "Sum", "Ensemble", "Soma", "SUM", "Average"),
    ],
)
def test_a_total_row_is_no_species(name):
    text = f"year,species,Jan,Feb\n2020,SAR,5,6\n2020,MAC,1,2\n2020,{name},6,8"
    assert tonnes(text, ["species"]) == {"SAR": 11, "MAC": 3}


def test_a_total_that_has_no_parts_and_a_code_that_looks_like_one_are_kept():
    assert tonnes("year,species,t\n2020,Total pelagics,5", ["species"]) == {"Total pelagics": 5}
    text = "year,species,t\n2020,SAR,5\n2020,ALL,2\n2020,All species,7"
    assert tonnes(text, ["species"]) == {"SAR": 5, "ALL": 2, "": 7}


@pytest.mark.parametrize(
    "title",
    [
        "Landings 2019 (t)",
        "Yearbook 2021\nDesembarques, año 2019\nSource: census of 2016",
        "Year:,2019",
    ],
)
def test_the_year_may_be_only_in_the_title(title):
    file = text_file(f"{title}\n\nSpecies,Jan,Feb,Mar\nSAR,1,2,3")
    assert tonnes(file, ["year"]) == {2019: 6}
    assert told(read_totals, file).account.fields["year"] == "from the title"


@pytest.mark.parametrize("title", ["Landings 2019-20", "Landings, 2018 and 2019", "Landings"])
def test_a_title_without_one_year_is_asked_about(title):
    text = f"{title}\nSpecies,Jan,Feb,Mar\nSAR,1,2,3"
    with pytest.raises(FileError, match="--year"):
        tonnes(text)
    assert tonnes(text, ["year"], year=2017) == {2017: 6}


@pytest.mark.parametrize(
    "text",
    [
        "Landings 2019\nSpecies,Jan,Feb\nSAR,1,2\nTotal,1,2\n\n"
        "Landings 2020\nSpecies,Jan,Feb\nSAR,3,4",
        "2019\nSpecies,Jan,Feb\nSAR,1,2\nSource: 2021\n\n2020\n\nSpecies,Feb,Jan,Total\nSAR,4,3,7",
        "Species,Jan,Feb\n2019\nSAR,1,2\n2020\nSAR,3,4",
        "In kg 2019\n,Jan,Feb,Mar\nSAR,1000,2000,\n\n2020\n,Jan,Feb,Mar\nSAR,3000,4000,",
        "Species,Jan 2019,Feb 2019\nSAR,1,2\n\nSpecies,Jan 2020,Feb 2020,Mar 2020\nSAR,3,4,",
    ],
)
def test_tables_stacked_on_one_sheet_keep_their_own_years_and_columns(text):
    expected = {(2019, 1): 1, (2019, 2): 2, (2020, 1): 3, (2020, 2): 4}
    assert tonnes(text, ["year", "month"]) == expected
    assert tonnes(sheets(Landings=text, Notes="See the yearbook"), ["year", "month"]) == expected


def test_stacked_tables_of_the_same_species_are_of_the_areas_in_their_titles():
    text = (
        "Table 1. Landings in North Goa, 2020 (kg)\nSpecies,Jan,Feb\nSAR,1000,2000\n\n"
        "Table 2. Landings in South Goa, 2020 (tonnes)\nSpecies,Jan,Feb\nSAR,3,4"
    )
    assert tonnes(text, ["area"]) == {"North Goa": 3, "South Goa": 7}


def test_a_sheet_for_each_year_is_read_when_they_are_named():
    file = sheets(**{year: f"Species,Jan,Feb\nSAR,1,{year[-1]}" for year in ("2018", "2019")})
    with pytest.raises(FileError, match="--sheet"):
        read_totals(file)
    assert tonnes(file, ["year"], ReadOptions(sheet="2018,2019")) == {2018: 9, 2019: 10}


def test_a_title_in_spanish_gives_the_unit():
    text = "Desembarques 2020 (en miles de toneladas)\nEspecie,Ene,Feb\nSAR,1,2"
    assert tonnes(text, ["year"]) == {2020: 3000}


@pytest.mark.parametrize("title", ["Value of landings (US$)", "Landings (number of fish)"])
def test_a_table_of_money_or_numbers_is_never_read_as_tonnes(title):
    other = f"{title}, 2020\nSpecies,Jan,Feb\nSAR,70,80"
    with pytest.raises(FileError, match="money or of numbers"):
        tonnes(other)
    assert tonnes(f"Quantity (t), 2020\nSpecies,Jan,Feb\nSAR,1,2\n\n{other}", ["area"]) == {"": 3}


@pytest.mark.parametrize(
    "text",
    [
        "year,species,North,South,Nacional\n2020,SAR,1,2,3",
        "year,area,species,t\n2020,North,SAR,1\n2020,South,SAR,2\n2020,All regions,SAR,3",
        "\n\n".join(
            f"{title}\nSpecies,2020\nSAR,{t}"
            for title, t in (("North", 1), ("South", 2), ("Total", 3))
        ),
    ],
)
def test_a_total_of_areas_is_no_area(text):
    assert tonnes(text, ["area"]) == {"North": 1, "South": 2}


def test_a_heading_that_carries_its_groups_sum_is_no_species():
    text = "year,species,Jan,Feb\n2020,PELAGIC,6,8\n2020,SAR,5,6\n2020,MAC,1,2\n2020,Total,6,8"
    assert tonnes(text, ["species"]) == {"SAR": 11, "MAC": 3}
