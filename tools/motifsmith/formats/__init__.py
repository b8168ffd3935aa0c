"""One module for each file format, in a folder for each kind of data; our own small formats lie here."""
