"""The Family class, the registry of plugins, and the built-in families with their kernels."""
