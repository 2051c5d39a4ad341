"""The documents that go with the sheets: the timing report and its workbook."""
