"""The Windows installer, built and tried from Linux. See docs/install.md."""
