"""From a page's lines to tables: arguments and columns of cells. No function is known here."""
