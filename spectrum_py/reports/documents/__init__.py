"""Tables and charts put together: the overview, the report and the workbook."""
