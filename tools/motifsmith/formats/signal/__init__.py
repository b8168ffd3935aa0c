"""Matrices of peaks or genes by samples or cells: tables, Matrix Market folders and .h5ad."""
