"""The step player: one script and one stylesheet, for the app and for a standalone file alike."""
