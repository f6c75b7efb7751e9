"""A user's own algorithms: comparing them, and finding where they fail. The app never imports this."""
