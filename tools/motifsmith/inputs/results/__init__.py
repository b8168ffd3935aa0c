"""Tables of results, whose rows have a name or a region, and perhaps a group, an effect and a significance."""
