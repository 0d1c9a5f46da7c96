"""Tables into the editors' grids: by their labels, or by what their series mean."""
