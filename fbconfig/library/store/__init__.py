"""The folders of device files are listed, cached and added to here."""
