"""Writes the workbooks that WorkbookTests reads, with made-up inspections. Needs XlsxWriter and xlwt."""
from datetime import date

import xlsxwriter
import xlwt

HEADER = ["bridge", "inspected", "deck", "traffic"]
ROWS = [
    ["007", date(2010, 2, 1), 1, 1.234],
    ["007", date(2012, 3, 4), 2, 1.234],
    ["007", date(2015, 6, 5), 2, 1.5],
    ["7", date(2011, 1, 2), 2, 800],
    ["7", date(2014, 7, 8), 3, 900],
]

with xlsxwriter.Workbook("two-sheets.xlsx", {"default_date_format": "dd/mm/yyyy"}) as book:
    decks = book.add_worksheet("Decks")
    decks.merge_range("A1:D1", "Deck inspections")
    decks.write_row(2, 0, HEADER)
    decks.merge_range("A4:A6", "007")
    for i, row in enumerate(ROWS):
        start = 1 if i in (1, 2) else 0
        decks.write_row(3 + i, start, row[start:])
    decks.write_formula("C8", "=C7+1", None, 3)
    decks.write_row(8, 0, ["7", date(2016, 1, 1)])
    decks.write_formula("C9", "=NA()", None, "#N/A")
    wide = book.add_worksheet("Wide")
    for i, row in enumerate([["bridge", 2010, 2012, 2015], ["A", 1, None, 2], ["B", 2, 3, 3]]):
        wide.write_row(i, 0, row)

with xlsxwriter.Workbook("durations.xlsx") as book:
    lives = book.add_worksheet()
    lives.write_row(0, 0, ["elapsed", "clock", "dated", "failed"])
    for i, hours in enumerate([6, 36.25, 12000.5]):
        for j, form in enumerate(["[h]:mm:ss", "h:mm", "yyyy-mm-dd"]):
            lives.write(i + 1, j, hours / 24, book.add_format({"num_format": form}))
        lives.write(i + 1, 3, 1)

with xlsxwriter.Workbook("inventory.xlsx") as book:
    sheet = book.add_worksheet()
    with open("../../../Cases/nbi-small-plain.csv") as lines:
        for i, line in enumerate(lines):
            sheet.write_row(i, 0, [int(cell) if cell.isdigit() else cell for cell in line.strip().split(",")])

book = xlwt.Workbook()
book.add_sheet("Notes").write(0, 0, "Made-up inspections")
decks = book.add_sheet("Decks")
for i, row in enumerate([HEADER] + ROWS):
    for j, value in enumerate(row):
        decks.write(i, j, value, xlwt.easyxf(num_format_str="yyyy-mm-dd" if isinstance(value, date) else "General"))
for i, text in enumerate(["area", "1.009,5", "221,7", 1.234, "2.500"]):
    decks.write(i, 4, text)
book.save("one-table.xls")
