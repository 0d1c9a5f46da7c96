"""What outlives a window: open projections, their runs, settings and recovery."""
