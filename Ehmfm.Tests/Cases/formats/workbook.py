"""Writes missing.xlsx from ../missing.csv with openpyxl: prose first, then a titled sheet with real date cells."""
import csv
import datetime
import openpyxl

header, *rows = csv.reader(open("../missing.csv"))
book = openpyxl.Workbook()
book.active.title = "About"
book.active.append(["Simulated rows, with an id and a day for each."])
people = book.create_sheet("People")
people.append(["id", "x1"])
people.append([1, 1])
sheet = book.create_sheet("Rows")
sheet.append(["Export of all rows"])
sheet.append([])
sheet.append(header + ["date", "clock"])
for row in rows:
    moment = datetime.datetime(2024, 1, 1) + datetime.timedelta(seconds=round(86400 * float(row[1])))
    sheet.append([int(row[0]), moment] + [float(cell) if cell else None for cell in row[2:]] + [moment.date(), moment.time()])
book.save("missing.xlsx")
