"""The ``.trop`` language: its text, its grammar, and the evaluator that gives it meaning."""
