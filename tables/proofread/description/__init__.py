"""What a table is and where it stands: stated by a user, or guessed."""
