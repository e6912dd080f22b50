"""From text to meaning: notations, directives, checks, fixes and editor queries. No input or output."""
