"""What is shown of a model: its section of the report, and the folder of `variant-effect`."""
