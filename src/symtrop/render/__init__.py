"""Results as documents, and documents as text, LaTeX, Markdown, JSON and plots.

This layer chooses words and layout. The mathematics is done in the layers below.
"""
