"""The box-constrained bi-criteria problem: its closed forms, its front and its solutions."""
