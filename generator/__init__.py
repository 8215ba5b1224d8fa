"""firmgen turns one YAML spec into µC/OS-III firmware, or into C for any chip."""
