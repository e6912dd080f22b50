"""Results as text, Markdown, JSON and the formats of CI systems. Views do no input or output."""
