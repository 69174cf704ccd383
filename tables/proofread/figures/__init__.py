"""From words to numbers, by the grammar of notation/."""
