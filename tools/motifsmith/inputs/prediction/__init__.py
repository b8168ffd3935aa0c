"""What the tools that apply a model read: the model, and variants in their genome."""
