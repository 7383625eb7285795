"""Questions about a model, for any model: solving backwards, sensitivity, scatter, validation."""
