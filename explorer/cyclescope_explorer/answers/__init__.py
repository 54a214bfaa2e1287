"""Questions and their answers in words and files, for the app and the command alike."""
