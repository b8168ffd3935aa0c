"""One function for each job, from the types of `model/` to a result that holds numbers. None opens or writes a file."""
