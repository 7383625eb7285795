"""The old names of some modules, while their importers move."""
