"""Tables written as CSV, Excel or plain text."""
