"""Drawing a chart, on the screen and on paper."""
