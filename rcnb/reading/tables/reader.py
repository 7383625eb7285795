from rcnb.reading.read import file_name as file_name
from rcnb.reading.read import from_values as from_values
from rcnb.reading.read import read_table as read_table
