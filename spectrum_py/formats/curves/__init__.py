"""Files that contain an epidemic's curve."""
